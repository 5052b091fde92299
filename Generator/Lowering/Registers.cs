using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>Consecutive registers that hold one value.</summary>
internal sealed class RegisterGroup(int first, Layout layout, string? name, LoweredMethod? owner, int sweepDepth)
{
    public int First => first;

    public Layout Layout => layout;

    public IEnumerable<int> Indexes => Enumerable.Range(first, layout.Width);

    /// <summary>That of the variable; null for an intermediate value.</summary>
    public string? Name { get; set; } = name;

    /// <summary>Null if all procedures share them.</summary>
    public LoweredMethod? Owner => owner;

    public int SweepDepth => sweepDepth;

    /// <summary>The name and the domain of each.</summary>
    public ValueList<Member> Cells => field ??= Flattening.OfChoice(Name ?? "value", layout);

    /// <summary>Wherever they are read, they hold what was first stored in them on the way there.</summary>
    public bool IsFinal { get; set; }

    public bool IsNeverNull { get; set; }

    /// <summary>They take an exception to its handler, so to write them changes no variable.</summary>
    public bool CarriesException { get; set; }

    /// <summary>Where the variable is declared, or the value is computed.</summary>
    public SyntaxNode? Syntax { get; set; }

    public Storage Storage => Storage.InRegisters(Layout, First);
}

/// <summary>The registers of one model, before they are packed.</summary>
internal sealed class Registers
{
    readonly List<RegisterGroup> groups = [];

    public int Count => groups.Count;

    public RegisterGroup this[int register] => groups[register];

    public RegisterGroup Add(Layout layout, string? name, LoweredMethod? owner, int sweepDepth = 0, SyntaxNode? syntax = null)
    {
        var group = new RegisterGroup(groups.Count, layout, name, owner, sweepDepth) { Syntax = syntax };
        groups.AddRange(Enumerable.Repeat(group, Math.Max(layout.Width, 1)));
        return group;
    }

    public RegisterGroup? ReadBy(Code code) => code is Load { Place: Register { Offset: null } register } ? groups[register.Index] : null;

    /// <summary>The registers that a place may mean. Only an array of plain elements lies in registers and has an offset.</summary>
    public IEnumerable<int> CellsAt(Register place)
    {
        var group = groups[place.Index];
        if (place.Offset is null || group.Layout is not ArrayLayout { Element.Width: > 0 and var width })
            return [place.Index];
        return group.Indexes.Where(cell => (cell - place.Index) % width == 0);
    }

    /// <summary>The code gives the same whenever it runs, and does nothing else.</summary>
    public bool IsStable(Code code) => code is Number or Self or SharedEnvironment || ReadBy(code) is { IsFinal: true };

    /// <summary>The caller, the environment, an agent parameter or the agent of a sweep: one that is not reached by a reference.</summary>
    public bool IsNamedAgent(Code code) =>
        code is Self or SharedEnvironment || (ReadBy(code) is { Owner: null, IsFinal: true } group && Layouts.IsAgent(group.Layout));

    public bool IsNeverNull(Code code) => code is Self or SharedEnvironment || ReadBy(code) is { IsNeverNull: true };
}

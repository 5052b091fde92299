using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>The fields in which an action keeps its place, and the registers that later steps need.</summary>
internal sealed class Memory
{
    // A counter that nothing bounds ends up with all the values of its type.
    const int MostValues = short.MaxValue;

    readonly Linker linker;
    readonly int component;
    readonly ISymbol action;
    readonly List<Cell>[] kept;

    /// <param name="placeField">The first field that the component does not have yet.</param>
    /// <param name="needed">By suspension, the registers that are needed after it, with their values.</param>
    public Memory(Linker linker, int component, ISymbol action, int placeField, IReadOnlyList<Dictionary<int, Interval>> needed)
    {
        (this.linker, this.component, this.action, PlaceField) = (linker, component, action, placeField);
        kept = [.. needed.Select(_ => new List<Cell>())];
        foreach (int register in needed.SelectMany(values => values.Keys).Distinct().OrderBy(register => register))
        {
            var values = Enumerable.Range(0, needed.Count).Where(suspension => needed[suspension].ContainsKey(register))
                .ToDictionary(suspension => suspension, suspension => needed[suspension][register]);
            Keep(register, values);
        }
    }

    public int PlaceField { get; }

    /// <summary>Those that follow the field for the place.</summary>
    public List<Member> Fields { get; } = [];

    /// <param name="place">0 outside the method, or else one more than the number of a suspension.</param>
    public Code IsAt(int place) => Comparing(Relation.Equal, new Load(FieldAt(PlaceField)), new Number(place));

    public Code MoveTo(int place) => new Store(FieldAt(PlaceField), new Number(place));

    public Code Save(int suspension) => InOrder([.. kept[suspension].Select(Save), MoveTo(suspension + 1)]);

    public Code Restore(int suspension) => InOrder(
        [.. kept[suspension].Select(cell => new Store(new Register(cell.Register), cell.Constant ?? new Load(FieldAt(cell.Field))))]);

    // A constant is checked as a range is, so that no verdict rests on the analysis.
    Code Save(Cell cell)
    {
        var value = new Load(new Register(cell.Register));
        if (cell.Constant is null)
            return new Store(FieldAt(cell.Field), value);
        var surprise = new GiveUp($"'{action.KnownName()}' keeps a value that was not foreseen");
        return If(Comparing(Relation.NotEqual, value, cell.Constant), surprise);
    }

    Field FieldAt(int index) => new(linker.MemberOf(component), component, index);

    void Keep(int register, Dictionary<int, Interval> values)
    {
        var group = linker.Registers[register];
        var places = new List<long>();
        var all = Interval.None;
        foreach (var pair in values)
        {
            // A variable of the user's shows in a trace even where it has only one value.
            var (suspension, value) = (pair.Key, pair.Value);
            bool isConstant = !value.HasNumbers || (value.Min == value.Max && !value.MayBeNull);
            Code? constant = isConstant && group.Name is null ? new Number(value.HasNumbers ? value.Min : null) : null;
            kept[suspension].Add(new Cell(register, constant, PlaceField + 1 + Fields.Count));
            if (constant is not null)
                continue;
            places.Add(suspension + 1);
            all = all.Join(value);
        }

        if (places.Count == 0)
            return;
        var cell = group.Cells[register - group.First];
        var presence = new Presence(PlaceField, places.ToValueList());
        Fields.Add(new Member(UnusedName(cell.Name), DomainOf(cell, all, group)) { Presence = presence });
    }

    string UnusedName(string variable)
    {
        string name = $"{action.Name}.{variable}";
        for (int copy = 2; Fields.Exists(field => field.Name == name); copy++)
            name = FormattableString.Invariant($"{action.Name}.{variable} ({copy})");
        return name;
    }

    Domain DomainOf(Member cell, Interval values, RegisterGroup group)
    {
        var declared = cell.Domain with { IsNullable = false };
        if (declared is ReferenceDomain)
        {
            return linker.Model.Shape.RefersToAgents
                ? cell.Domain with { IsNullable = true }
                : throw Problem(ModelProblemKind.BadAwait, group, "keeps a reference across an await, in a model without any; use 'this'");
        }

        // A recursive call gives no bounds of its own, but the type does.
        var possible = declared is IntegerDomain ? values.Where(Relation.Equal, Interval.Of(declared)) : values;
        bool isNullable = cell.Domain.IsNullable && values.MayBeNull;
        bool isNarrow = possible.HasNumbers && (decimal)possible.Max - possible.Min < MostValues;
        var domain = declared switch
        {
            BooleanDomain or { IsGuid: true } => declared,
            EnumDomain { Members.Count: > 0 } when values.LiesIn(declared) || (isNarrow && HasEach(declared, values)) => declared,
            _ when !possible.HasNumbers => new IntegerDomain(0, 0),
            _ when isNarrow => new IntegerDomain(possible.Min, possible.Max) { IsUnsigned64 = declared.IsUnsigned64 && possible.Min >= 0 },
            _ => values.Within ?? DomainReader.Unbounded(declared) ?? throw Unbounded(cell, group),
        };
        return domain with { IsNullable = isNullable };
    }

    static bool HasEach(Domain domain, Interval values) =>
        Enumerable.Range(0, (int)(values.Max - values.Min) + 1).All(distance => domain.TryEncode(values.Min + distance, out _));

    DeclinedException Unbounded(Member cell, RegisterGroup group)
    {
        string subject = group.Name is null ? "a number" : $"'{cell.Name}'";
        return Problem(
            ModelProblemKind.UnboundedLocal,
            group,
            $"needs {subject} after an await, which makes it state, but its range is not plain to see; "
            + "make it an int or a long, or bound it with a comparison or Math.Clamp");
    }

    DeclinedException Problem(ModelProblemKind kind, RegisterGroup group, string complaint) =>
        new(action, complaint, (group.Syntax as VariableDeclaratorSyntax)?.Identifier.GetLocation() ?? group.Syntax?.GetLocation())
        {
            Kind = kind,
        };

    /// <param name="Constant">The one value that the register can have at a suspension, where it then needs no field.</param>
    sealed record Cell(int Register, Code? Constant, int Field);
}

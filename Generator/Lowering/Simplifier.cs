using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering;

/// <summary>Removes the registers that lowering makes to be safe: those never read, and those read once, just after being set.</summary>
internal sealed class Simplifier
{
    readonly Registers registers;
    readonly int[] loads;
    readonly int[] stores;
    readonly HashSet<RegisterGroup> indexed = [];

    /// <param name="bodies">All code of the program.</param>
    Simplifier(IEnumerable<Code> bodies, Registers registers)
    {
        this.registers = registers;
        loads = new int[registers.Count];
        stores = new int[registers.Count];
        foreach (var code in bodies.SelectMany(CodeTree.SelfAndDescendants))
        {
            if (((code as Load)?.Place ?? (code as Store)?.Place) is not Register register)
                continue;
            (code is Load ? loads : stores)[register.Index]++;
            if (register.Offset is not null)
                indexed.Add(registers[register.Index]);
        }
    }

    public static List<Code> Simplify(List<Code> bodies, Registers registers) =>
        bodies.ConvertAll(new Simplifier(bodies, registers).Simplify);

    Code Simplify(Code code) => code.Map(Simplify) switch
    {
        Store { Place: Register register } store when IsPlain(register) && loads[register.Index] == 0 => store.Value,
        Sequence { Items.Count: > 0 } sequence => Forward(InOrder(sequence.Items)),
        Conditional choice => Marked(If(choice.Test, choice.WhenTrue, choice.WhenFalse), choice.Mark),
        var other => other,
    };

    bool IsPlain(Register register) => indexed.Count == 0 || !indexed.Contains(registers[register.Index]);

    Code Forward(Code code)
    {
        if (code is not Sequence { Items.Count: > 1 } sequence)
            return code;

        var items = sequence.Items;
        HashSet<int> setBefore = [.. items.Select(RegisterSetBy).OfType<int>()];
        var rest = new Stack<Code>();
        for (int index = items.Count - 1; index >= 0; index--)
        {
            Code? merged = null;
            if (RegisterSetBy(items[index]) is { } register && setBefore.Remove(register) && rest.Count > 0
                && registers[register] is { Name: null, Owner: not null } && loads[register] == 1)
            {
                merged = Substitute(rest.Peek(), (Store)items[index], other => IsSettled(other, setBefore));
            }

            if (merged is not null)
                rest.Pop();
            rest.Push(merged ?? items[index]);
        }

        return InOrder([.. rest]);
    }

    /// <summary>The register that the code is the only one to set.</summary>
    int? RegisterSetBy(Code code) =>
        code is Store { Place: Register register } && IsPlain(register) && stores[register.Index] == 1 ? register.Index : null;

    /// <summary>Its value stays as it is, once these registers have been set.</summary>
    bool IsSettled(Code code, HashSet<int> set) => code is Number or Self or SharedEnvironment or Sequence { Items.Count: 0 }
        || (code is Load { Place: Register place } && IsPlain(place) && (stores[place.Index] == 0 || set.Contains(place.Index)));

    /// <summary>Puts the stored value in place of its load, if that is the first thing that the code does; null otherwise.</summary>
    static Code? Substitute(Code code, Store store, Func<Code, bool> isSettled)
    {
        if (code is Load { Place: Register } load && load.Place == store.Place)
            return Marked(store.Value, load.Mark);
        if (code is Loop or Sweep or Scan)
            return null;

        var children = code.Children();
        int first = 0;
        while (code is not Conditional && first < children.Count && !IsTheLoad(children[first]) && isSettled(children[first]))
            first++;
        if (first == children.Count || Substitute(children[first], store, isSettled) is not { } replacement)
            return null;
        int position = 0;
        return code.Map(child => position++ == first ? replacement : child);

        bool IsTheLoad(Code child) => child is Load other && other.Place == store.Place;
    }
}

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
        Sequence sequence => Forward(InOrder(sequence.Items)),
        Conditional conditional => If(conditional.Test, conditional.WhenTrue, conditional.WhenFalse),
        var other => other,
    };

    bool IsPlain(Register register) => indexed.Count == 0 || !indexed.Contains(registers[register.Index]);

    Code Forward(Code code)
    {
        if (code is not Sequence { Items.Count: > 1 } sequence)
            return code;

        List<Code> items = [.. sequence.Items];
        for (int index = items.Count - 2; index >= 0; index--)
        {
            if (items[index] is Store { Place: Register register } store && IsPlain(register)
                && registers[register.Index] is { Name: null, Owner: not null }
                && (loads[register.Index], stores[register.Index]) == (1, 1)
                && Substitute(items[index + 1], store, other => IsSettled(other, items, index)) is { } merged)
            {
                items[index] = merged;
                items.RemoveAt(index + 1);
            }
        }

        return InOrder(items);
    }

    /// <summary>Its value is the same before and after the item at an index.</summary>
    bool IsSettled(Code code, List<Code> items, int index) => code switch
    {
        Number or Self or SharedEnvironment => true,
        Load { Place: Register register } when IsPlain(register) => stores[register.Index] == 0 || (stores[register.Index] == 1
            && items.FindIndex(0, index, item => item is Store earlier && earlier.Place == register) >= 0),
        _ => false,
    };

    /// <summary>Puts the stored value in place of its load, if that is the first thing that the code does; null otherwise.</summary>
    static Code? Substitute(Code code, Store store, Func<Code, bool> isSettled)
    {
        if (code is Load { Place: Register } load && load.Place == store.Place)
            return store.Value;
        if (code is Loop or Sweep)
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

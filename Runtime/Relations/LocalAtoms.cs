using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>The comparisons of a model that does not refer to agents. A proposition is a word over its component's first block.</summary>
internal sealed class LocalAtoms(ActiveModel model, Group members) : AtomRelations(members)
{
    // Comparing the fields of two blocks takes a node for each value, so wide ones are first cut down to the values that occur.
    const int MostBitsForAllValues = 10;

    readonly Dictionary<string, LocalProposition> propositions = [];

    public override Diagram Possibly(GroundAtom atom, bool truth)
    {
        var comparison = atom.Comparison;
        var left = ValueOf(atom.Left, comparison.Left);
        var right = comparison.Right is null ? null : ValueOf(atom.Right!.Value, comparison.Right);
        if (right is not null && Math.Max(left.Width, right.Width) > MostBitsForAllValues)
        {
            left = Reached(left, atom.Left);
            right = Reached(right, atom.Right!.Value);
        }

        var holds = CompareNumbers(comparison, left, right);
        return truth ? holds : !holds;
    }

    public override Diagram PlainlyPossibly(GroundAtom atom, bool truth)
    {
        var (left, right) = (atom.Comparison.Left, atom.Comparison.Right);
        bool isKnown = right is null
            ? IsKnown(left, int.MaxValue)
            : IsKnown(left, MostBitsForAllValues) && IsKnown(right, MostBitsForAllValues);
        return isKnown ? Possibly(atom, truth) : Bdd.False;

        bool IsKnown(Reading reading, int mostBits) =>
            reading.Proposition == Reading.Itself
            || (Find(reading.Component, reading.Proposition) is { IsOnDemand: false } known && known.Value.Width <= mostBits);
    }

    public override bool IsTotal(int member, int proposition) =>
        Find(Order.Members[member].Component, proposition)
            is { IsOnDemand: false, Faulty.IsEmpty: true, Value.Width: <= MostBitsForAllValues };

    public override Diagram Faulty(int member, int proposition) => Order.Shift(Complete(member, proposition).Faulty, Order.Members[member]);

    public override long? ValueAt(int member, int proposition, bool[] assignment) => ValueOf(member, proposition).ValueAt(assignment);

    Word ValueOf(int member, Reading reading) =>
        reading.Proposition == Reading.Itself ? Word.Of(Bdd, member) : ValueOf(member, reading.Proposition);

    Word ValueOf(int member, int proposition) => Complete(member, proposition).Value.Map(bit => Order.Shift(bit, Order.Members[member]));

    Word Reached(Word value, int member)
    {
        var reached = Order.Project(Members.States, Order.Members[member]);
        return value.Map(bit => bit & reached);
    }

    LocalProposition Complete(int member, int proposition)
    {
        var found = Find(Order.Members[member].Component, proposition);
        found.Complete(Members.States);
        return found;
    }

    LocalProposition Find(int component, int proposition)
    {
        string key = $"{component}.{proposition}";
        if (!propositions.TryGetValue(key, out var found))
            propositions[key] = found = new LocalProposition(model, Members.Layout, component, proposition);
        return found;
    }
}

using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Running;

namespace PiisDsl.Systems;

/// <summary>The states in which the comparisons of one sentence hold.</summary>
internal sealed class Atoms(Structure structure, Sentence sentence, Job job)
{
    readonly BddManager bdd = structure.Bdd;

    public Diagram Violating(Literal literal) => literal.NegatesText ? Holding(literal.Atom) : !Holding(literal.Atom);

    Diagram Holding(Comparison atom) =>
        atom.Right is { } right && right.Variable != atom.Left.Variable ? AcrossSeats(atom, right) : WithinSeat(atom);

    Diagram WithinSeat(Comparison atom)
    {
        var left = ValuesOf(atom.Left);
        var right = atom.Right is null ? null : ValuesOf(atom.Right);
        var states = new List<int>();
        for (int state = 0, count = ComponentOf(atom.Left).Table.States.Length; state < count; state++)
        {
            if (atom.Holds(left(state), right is null ? atom.Constant : right(state)))
                states.Add(state);
        }

        return structure.Local.InStates(structure.Seating.Of(atom.Left, sentence), states);
    }

    // Sweeps the left values upward beside the right ones, so that the work is linear in the number of values.
    Diagram AcrossSeats(Comparison atom, Reading right)
    {
        var scope = bdd.OpenScope();
        var lefts = SetsByValue(atom.Left, out var leftIsNull);
        var rights = SetsByValue(right, out var rightIsNull);
        var result = leftIsNull & (If(atom.Holds(null, null), rightIsNull) | If(atom.Holds(null, 0), !rightIsNull));
        result |= !leftIsNull & If(atom.Holds(0, null), rightIsNull);

        var sweep = bdd.OpenScope();
        var below = bdd.False;
        int next = 0;
        foreach (var (value, left) in lefts)
        {
            for (; next < rights.Count && rights[next].Value < value; next++)
                below |= rights[next].Set;
            var equal = next < rights.Count && rights[next].Value == value ? rights[next].Set : bdd.False;
            var above = !(below | equal | rightIsNull);
            result |= left & (If(atom.Holds(1, 0), below) | If(atom.Holds(0, 0), equal) | If(atom.Holds(0, 1), above));
            sweep.KeepOnly(result, below);
        }

        return scope.Close(result);
    }

    Diagram If(bool condition, Diagram set) => condition ? set : bdd.False;

    List<(decimal Value, Diagram Set)> SetsByValue(Reading reading, out Diagram isNull)
    {
        var seat = structure.Seating.Of(reading, sentence);
        var states = ComponentOf(reading).StatesByValue(reading.Proposition, job);
        isNull = structure.Local.InStates(seat, [.. states[null]]);
        return [.. states
            .Where(group => group.Key is not null)
            .OrderBy(group => group.Key)
            .Select(group => (group.Key.GetValueOrDefault(), structure.Local.InStates(seat, [.. group])))];
    }

    TabulatedComponent ComponentOf(Reading reading) => structure.Model.Components[reading.Component];

    Func<int, decimal?> ValuesOf(Reading reading) => ComponentOf(reading).ValueByState(reading.Proposition, job);
}

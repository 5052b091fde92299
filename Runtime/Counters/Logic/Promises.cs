using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>The tableau of a path formula. Each U and R has a bit, the promise that the rest of the path violates it.</summary>
internal sealed class Promises
{
    static readonly ulong[] Kept = [0];

    readonly List<Temporal> temporals;
    readonly Func<Formula, bool[]> violating;
    readonly WorkMeter meter;

    /// <param name="violating">Gives the nodes that may violate a state formula.</param>
    public Promises(Formula path, Func<Formula, bool[]> violating, WorkMeter meter)
    {
        (this.violating, this.meter) = (violating, meter);
        temporals = [.. path.Nodes(node => node.IsStateFormula).OfType<Temporal>()];
        if (temporals.Count > 64)
            throw new GaveUpException("one path formula has more than 64 temporal operators");
        foreach (var release in temporals.OfType<Release>())
            Urgent |= BitOf(release);
    }

    /// <summary>The promises that cannot be renewed forever: a violation of R must come to pass.</summary>
    public ulong Urgent { get; }

    /// <summary>The least sets of promises with which a path from a node may violate a formula.</summary>
    public ulong[] ToViolate(Formula formula, Node node) => formula switch
    {
        { IsStateFormula: true } => violating(formula)[node.Index] ? Kept : [],
        Until until => Both(ToViolate(until.Right, node), Either(ToViolate(until.Left, node), [BitOf(until)])),
        Release release => Either(ToViolate(release.Right, node), Both(ToViolate(release.Left, node), [BitOf(release)])),
        Conjunction conjunction => conjunction.Operands.Select(operand => ToViolate(operand, node)).Aggregate(Either),
        Disjunction disjunction => disjunction.Operands.Select(operand => ToViolate(operand, node)).Aggregate(Both),
        _ => throw formula.Unexpected(),
    };

    /// <summary>The same for everything that was promised on the way to the node.</summary>
    public ulong[] ToKeep(ulong promises, Node node)
    {
        ulong[] ways = Kept;
        for (int index = 0; index < temporals.Count; index++)
        {
            if (((promises >> index) & 1) != 0)
                ways = Both(ways, ToViolate(temporals[index], node));
        }

        return ways;
    }

    ulong BitOf(Temporal temporal) => 1UL << temporals.IndexOf(temporal);

    ulong[] Either(ulong[] left, ulong[] right) => left.Length == 0 ? right : right.Length == 0 ? left : Least([.. left, .. right]);

    ulong[] Both(ulong[] left, ulong[] right)
    {
        if (left == Kept || right.Length == 0)
            return right;
        if (right == Kept || left.Length == 0)
            return left;
        return Least([.. left.SelectMany(_ => right, (first, second) => first | second)]);
    }

    ulong[] Least(ulong[] sets)
    {
        meter.Spend(sets.Length);
        var least = new List<ulong>();
        Array.Sort(sets);
        foreach (ulong set in sets)
        {
            if (!least.Exists(smaller => (smaller & ~set) == 0))
                least.Add(set);
        }

        return [.. least];
    }
}

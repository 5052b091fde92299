using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>The tableau of a path formula. Each U and R has a bit, the obligation that the rest of the path violates it.</summary>
internal sealed class PathTableau
{
    static readonly ulong[] Met = [0];

    readonly List<Temporal> temporals;
    readonly Func<Formula, bool[]> violating;
    readonly WorkMeter meter;

    /// <param name="violating">Gives the nodes that may violate a state formula.</param>
    public PathTableau(Formula path, Func<Formula, bool[]> violating, WorkMeter meter)
    {
        (this.violating, this.meter) = (violating, meter);
        temporals = [.. path.Nodes(node => node.IsStateFormula).OfType<Temporal>()];
        if (temporals.Count > 64)
            throw new GaveUpException("one path formula has more than 64 temporal operators");
        foreach (var release in temporals.OfType<Release>())
            Eventualities |= BitOf(release);
    }

    /// <summary>The obligations that cannot be renewed forever: a violation of R must come to pass.</summary>
    public ulong Eventualities { get; }

    /// <summary>The least sets of obligations with which a path from a node may violate a formula.</summary>
    public ulong[] ToViolate(Formula formula, Node node) => formula switch
    {
        { IsStateFormula: true } => violating(formula)[node.Index] ? Met : [],
        Until until => Both(ToViolate(until.Right, node), Either(ToViolate(until.Left, node), [BitOf(until)])),
        Release release => Either(ToViolate(release.Right, node), Both(ToViolate(release.Left, node), [BitOf(release)])),
        Conjunction conjunction => conjunction.Operands.Select(operand => ToViolate(operand, node)).Aggregate(Either),
        Disjunction disjunction => disjunction.Operands.Select(operand => ToViolate(operand, node)).Aggregate(Both),
        _ => throw formula.Unexpected(),
    };

    /// <summary>The same for all obligations that were taken on on the way to the node.</summary>
    public ulong[] ToMeet(ulong obligations, Node node)
    {
        ulong[] ways = Met;
        for (int index = 0; index < temporals.Count; index++)
        {
            if (((obligations >> index) & 1) != 0)
                ways = Both(ways, ToViolate(temporals[index], node));
        }

        return ways;
    }

    ulong BitOf(Temporal temporal) => 1UL << temporals.IndexOf(temporal);

    ulong[] Either(ulong[] left, ulong[] right) => left.Length == 0 ? right : right.Length == 0 ? left : Least([.. left, .. right]);

    ulong[] Both(ulong[] left, ulong[] right)
    {
        if (left == Met || right.Length == 0)
            return right;
        if (right == Met || left.Length == 0)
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

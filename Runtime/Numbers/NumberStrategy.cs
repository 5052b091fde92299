using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;
using PiisDsl.Running;

namespace PiisDsl.Numbers;

/// <summary>Picks the methods for a model with integers that have no range.</summary>
internal static class NumberStrategy
{
    // A count that has come this far at such a cost is given up.
    const int ValuesForCount = 60;
    const long WorkForCount = Work.Second / 8;

    /// <param name="size">Null for every size.</param>
    /// <param name="usual">Gives the methods for a model whose integers all have ranges.</param>
    public static IEnumerable<ProofMethod> For(OneSize? size, Func<Behaviour, List<ProofMethod>> usual, long stateBits)
    {
        var search = new WindowSearch(size);
        if (size is null)
            yield return new(attempt => RangeProof.Run(attempt, search, Settle)) { Share = 2 };
        yield return new(search.Run);

        ProofResult Settle(Behaviour ranged, Attempt host) =>
            new Portfolio(ranged, host.Goal, host.Job.Supervisor) { Host = host }.Run(usual(ranged), stateBits);
    }

    public static BigInteger CountStates(ActiveModel model, int[] agents, Goal goal)
    {
        if (Integers.AreChosenIn(model.Shape))
            throw new InvalidModelException($"The states of {model.Shape.Name} cannot be counted, as it has a choice without a range");
        var probe = new Probe(agents, Probe.FirstWindows(model.Behaviour, goal, model.Job), model.Job);
        var count = BigInteger.Zero;
        do
        {
            probe.Explore(goal, (system, _) => count = system.CountStates());
        }
        while (!probe.IsComplete && !probe.IsExhausted && !(probe.Cost > WorkForCount && probe.HasOutgrown(ValuesForCount)));

        if (probe.IsComplete)
            return count;
        string field = probe.Growing.MaxBy(name => probe.Windows[name].Length)!;
        throw new InvalidModelException(FormattableString.Invariant(
            $"The states of {model.Shape.Name} cannot be counted: {field} still grows after {count:N0} of them, and may never stop"));
    }
}

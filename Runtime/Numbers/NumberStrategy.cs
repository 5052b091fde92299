using System.Numerics;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;
using PiisDsl.Running;

namespace PiisDsl.Numbers;

/// <summary>Picks the methods for a model with integers that have no range.</summary>
internal static class NumberStrategy
{
    const int LittlePatience = 32;
    const long ShortDelay = 2 * Work.Millisecond;
    const long LongDelay = 32 * Work.Millisecond;

    // A count that has come this far at such a cost is given up.
    const int ValuesForCount = 60;
    const long WorkForCount = Work.Second / 8;

    /// <param name="size">Null for every size.</param>
    /// <param name="usual">Gives the methods for a model whose integers all have ranges.</param>
    public static IEnumerable<ProofMethod> For(
        Behaviour behaviour, Goal goal, OneSize? size, Func<Behaviour, List<ProofMethod>> usual, long stateBits)
    {
        var search = new WindowSearch(size);
        if (SummaryProof.Suits(behaviour, goal) && (size is null || !Integers.AreIn(behaviour.Shape.Summarised())))
            yield return new(attempt => new SummaryProof(attempt, Settle).Run(search)) { Share = 8, Delay = size is null ? 0 : LongDelay };
        if (size is null)
            yield return new(attempt => RangeProof.Run(attempt, search, Settle)) { Share = 2 };
        bool suitsStamps = StampProof.Suits(behaviour, goal);
        if (suitsStamps)
            yield return Guessing(attempt => new StampProof(attempt, size, LittlePatience, moreAgents: 1).Run(), ShortDelay, share: 4);
        if (IntervalProof.Suits(behaviour, goal))
            yield return Guessing(attempt => new IntervalProof(attempt, size, stateBits).Run(), suitsStamps ? LongDelay : ShortDelay);
        if (suitsStamps)
            yield return Guessing(attempt => new StampProof(attempt, size, int.MaxValue, moreAgents: 2).Run(), 4 * LongDelay);
        yield return new(search.Run);

        ProofResult Settle(Behaviour ranged, Attempt host) =>
            new Portfolio(ranged, host.Goal, host.Job.Supervisor) { Host = host }.Run(usual(ranged), stateBits);
    }

    /// <summary>A range is the better proof, as it needs no proviso, so guesses wait until the search has had a turn.</summary>
    static ProofMethod Guessing(Func<Attempt, ProofResult> prove, long delay, double share = 1) => new(attempt =>
    {
        try
        {
            return prove(attempt);
        }
        catch (InvalidModelException)
        {
            // A system that was sampled does not start as it should. The search will say so, if no smaller one fails first.
            return new Unsettled(new NothingFound());
        }
    })
    {
        Share = share,
        Delay = delay,
        StartsWhen = known => known.HasStarted,
    };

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

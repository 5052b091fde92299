using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Proofs;
using PiisDsl.Validation;

namespace PiisDsl.Numbers;

/// <summary>
/// Proves a goal of a model whose lists have no bound, by the usual methods on the model in which each is its summary. Any other integers
/// are guessed to stay in a range, as in <see cref="RangeProof"/>.
/// </summary>
/// <param name="settle">Runs the usual methods on a model whose integers all have ranges.</param>
internal sealed class SummaryProof(Attempt attempt, Func<Behaviour, Attempt, ProofResult> settle)
{
    /// <summary>Real objects are held against the proof while their lists are no longer than this.</summary>
    const int LongestTestedList = 5;

    /// <summary>Ranges that still grow in systems with so many more agents than the smallest are likely to grow forever.</summary>
    const int MostFurtherSizes = 3;

    readonly Behaviour declared = attempt.Model.Behaviour;

    public static bool Suits(Behaviour behaviour, Goal goal) =>
        behaviour.Shape.HasSummaries() && goal.IsUniversal && !Integers.AreChosenIn(behaviour.Shape);

    public ProofResult Run(WindowSearch search)
    {
        if (!Integers.AreIn(declared.Shape.Summarised()))
            return Prove(Probe.FirstWindows(declared, attempt.Goal, attempt.Job));

        ProofResult result = new Unsettled(new NothingFound());
        ModelShape? tried = null;
        int last = RangeProof.CanHideFaults(declared) ? 0 : attempt.Smallest + MostFurtherSizes;
        for (int size = attempt.Smallest; size <= last && result is not Proved && attempt.AwaitSize(size); size++)
        {
            if (search.WindowsUpTo(size) is var windows && windows.Closed.Shape.Summarised() != tried)
                (result, tried) = (Prove(windows), windows.Closed.Shape.Summarised());
        }

        return result;
    }

    ProofResult Prove(Windows windows)
    {
        var lengths = Enumerable.Range(0, LongestTestedList + 1).Select(length => (long)length);
        var lists = Integers.FieldsOf(declared.Shape).Except(Integers.FieldsOf(declared.Shape.Summarised()));
        var exact = windows.With(lists.Select(list => (list, lengths))).Open;
        var summarised = windows.Closed.Shape.Summarised();
        try
        {
            return settle(declared.WithSummaries(summarised, exact), attempt) switch
            {
                Proved proved => proved with
                {
                    Vacuity = Vacuity.Unknown,
                    Invariant = proved.Invariant is { } invariant ? new OnSummaries(invariant, summarised) : null,
                    Derived = exact,
                    IsOnSummaries = true,
                },
                Unsettled { Obstacle: LimitReached } limited => limited,
                _ => new Unsettled(new SummariesTooCoarse()),
            };
        }
        catch (SummaryException)
        {
            return new Unsettled(new SummariesTooCoarse());
        }
    }

    sealed class OnSummaries(IInvariant invariant, ModelShape summarised) : IInvariant
    {
        Population? latest;

        public bool Allows(Population population, long?[][] state)
        {
            if (latest is null || !latest.Agents.SequenceEqual(population.Agents))
                latest = new Population(summarised, population.Agents);
            return invariant.Allows(latest, [.. state.Select((own, member) => Summaries.Of(population, latest, member, own))]);
        }
    }
}

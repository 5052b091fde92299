using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Validation;

/// <summary>Holds the invariant of a proof against runs of real objects. A method that loses a step is likely to lose a state.</summary>
internal static class InvariantCheck
{
    const int LeastAttempts = 128;
    const long WorkPerAttempt = Work.Millisecond / 4;

    /// <param name="workOfProof">A costly proof affords longer runs.</param>
    public static void Run(ActiveModel model, int[] agents, IInvariant invariant, long workOfProof)
    {
        var population = new Population(model.Shape, agents);
        model.Job.Enter("comparing the proof with real runs");
        foreach (var observation in RandomRuns.Of(model, population, LeastAttempts + (int)(workOfProof / WorkPerAttempt)))
        {
            if (observation.After is not { } state || invariant.Allows(population, state))
                continue;
            var members = state.Select((values, member) => $"{population.NameOf(member)} {{ {population.FormatState(member, values)} }}");
            string difference = $"Real objects reach a state that the proof rules out: {string.Join(", ", members)}";
            throw observation.Offer is { } offer
                ? model.Behaviour.Blame(offer.Moves[0], population, difference)
                : model.Behaviour.BlameStart(difference);
        }
    }
}

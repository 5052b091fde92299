using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>
/// Closes sets under some transitions and the local moves: the first by chaining, the second by saturation (Ciardo, Lüttgen and
/// Siminiceanu).
/// </summary>
/// <param name="within">No path leaves it.</param>
internal sealed class Search(StepRelations steps, List<Transition> transitions, Diagram within, Direction direction)
{
    readonly BddManager bdd = steps.Bdd;

    // If all agents take each step together, what one round leads to is a regular set. Otherwise all known states are the smaller one.
    readonly bool isInLockstep = transitions.TrueForAll(transition => transition.Action is { IsSync: true });

    /// <param name="closed">States whose successors are known to be among them, or in the set.</param>
    /// <param name="stops">Is shown the states so far after each round, and may end the search there.</param>
    public Diagram Close(Diagram set, Diagram closed, Func<Diagram, bool>? stops = null)
    {
        var scope = bdd.OpenScope();
        var reached = Saturate(set | closed);
        var latest = isInLockstep ? reached - closed : reached;
        for (var before = closed; reached != before && transitions.Count > 0 && stops?.Invoke(reached) != true;)
        {
            // Each transition sees what those before it found, so a round goes as far as a chain of them does.
            var found = isInLockstep ? bdd.False : reached;
            foreach (var transition in transitions)
            {
                found |= transition.Apply(isInLockstep ? latest | found : found, direction) & within;
                scope.KeepOnly(found, latest, reached);
            }

            (before, latest) = (reached, Saturate(found));
            reached = isInLockstep ? reached | latest : latest;
        }

        return scope.Close(reached);
    }

    Diagram Saturate(Diagram set) => steps.LocalMoves is { } moves ? bdd.Saturate(set, within, moves, direction) : set;
}

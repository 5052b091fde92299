using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Relations;
using PiisDsl.Structures;

namespace PiisDsl.Traces;

/// <summary>Finds by simulation which step joins two global states. The diagrams only know that one does.</summary>
internal sealed class MoveFinder(Roster roster, ActiveModel model)
{
    public Simulator Simulator { get; } = new(model.Behaviour, roster.Population, model.Job);

    /// <param name="unit">The fairness unit whose step it must be, if any.</param>
    public Move Between(int[] from, int[] to, FairnessUnit? unit)
    {
        var updates = Update.Between(from, to);
        if (updates.Count == 0 && unit is null)
            return Move.Silent;

        var (source, target) = (roster.ValuesOf(from), roster.ValuesOf(to));
        int[] changed = [.. updates.Select(update => update.Member)];
        var move = Attempts(unit?.Steps ?? AllSteps(), changed).FirstOrDefault(LeadsThere) ?? throw Unexplained();
        return move with { Updates = updates };

        bool LeadsThere(Move move)
        {
            var result = Simulator.Take(source, move, model.TransitionSystem.RefersToAgents ? null : Misses);
            return result.Status == CallStatus.Moved
                && result.Changes.Count == changed.Length
                && result.Changes.All(change => LocalStates.AreEqual(change.Value, target[change.Key]));
        }

        // Where nobody reaches another agent, a member's own turn settles its state.
        bool Misses(Turn turn, long?[][] state) => !LocalStates.AreEqual(state[turn.Member], target[turn.Member]);
    }

    /// <summary>A step that nobody refuses and in which somebody faults, or null if the state has none.</summary>
    /// <param name="action">The one action to try; null for all.</param>
    public (Move Move, StepResult Result)? FaultIn(int[] state, JointAction? action = null)
    {
        var values = roster.ValuesOf(state);
        foreach (var move in Attempts(action is null ? AllSteps() : [new StepFilter(action)], changed: []))
        {
            if (Simulator.Take(values, move) is { Culprit: not null } result)
                return (move, result);
        }

        return null;
    }

    static IEnumerable<int> ChoicesOf(StepFilter filter) =>
        filter.Choice is { } choice ? [choice] : Enumerable.Range(0, filter.Action.ChoiceCount);

    Exception Unexplained() => Simulator.LatestRealCall is { } call
        ? InvalidModelException.NotRepeatable(call)
        : new LoweringException($"The diagrams have a step of {model.Shape.Name} that the interpreter does not");

    List<StepFilter> AllSteps() => [.. model.TransitionSystem.Actions.Select(action => new StepFilter(action))];

    /// <param name="changed">The members that the step changes, who are its likeliest initiators.</param>
    IEnumerable<Move> Attempts(List<StepFilter> filters, int[] changed)
    {
        foreach (var filter in filters)
        {
            var initiators = Casting.Initiators(roster.Population, filter.Action)
                .Where(member => filter.Initiator is null || member == filter.Initiator.Index)
                .Where(member => changed.Length == 0 || !model.TransitionSystem.IsLocal(filter.Action) || member == changed[0])
                .OrderBy(member => Array.BinarySearch(changed, member ?? -1) < 0)
                .ToList();
            foreach (int choice in ChoicesOf(filter))
            {
                var started = initiators.Select(member => new Move(filter.Action, choice, member, null));
                foreach (var move in started.SelectMany(move => Casting.Complete(roster.Population, move)))
                {
                    model.Job.Checkpoint();
                    yield return move;
                }
            }
        }
    }
}

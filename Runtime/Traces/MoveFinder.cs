using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Running;
using PiisDsl.Systems;

namespace PiisDsl.Traces;

/// <summary>Reads from the tables which step joins two global states. The diagrams only know that one does.</summary>
internal sealed class MoveFinder(Roster roster, Job job)
{
    /// <param name="unit">The fairness unit whose step it must be, if any.</param>
    public Move Between(int[] from, int[] to, FairnessUnit? unit)
    {
        var updates = Update.Between(from, to);
        if (updates.Count == 0 && unit is null)
            return Move.Silent;
        var attempts = Attempts(from, unit?.Steps ?? AllSteps(), (member, row) => row.To == to[member]);
        return attempts.First(LeadsThere) with { Updates = updates };

        bool LeadsThere(Move move)
        {
            int[] state = [.. from];
            foreach (var turn in move.Turns(roster))
            {
                if (RowOf(turn, move.Choice, from) is not { IsFault: false } row)
                    return false;
                state[turn.Member] = row.To;
                if (turn.Member == move.Initiator && roster.Model.ChangesEnvironment(move.Action!))
                    state[roster.Environment.GetValueOrDefault()] = row.EnvironmentTo;
            }

            return state.AsSpan().SequenceEqual(to);
        }
    }

    /// <summary>A step that nobody refuses and in which somebody faults, or null if the state has none.</summary>
    public (Move Move, Turn Turn, Row Row)? FaultIn(int[] state)
    {
        foreach (var move in Attempts(state, AllSteps(), (_, _) => true))
        {
            var turns = move.Turns(roster).ToList();
            if (turns.Exists(turn => RowOf(turn, move.Choice, state) is null))
                continue;
            foreach (var turn in turns)
            {
                if (RowOf(turn, move.Choice, state) is { IsFault: true } row)
                    return (move, turn, row);
            }
        }

        return null;
    }

    List<StepFilter> AllSteps() => [.. roster.Model.Linked.Actions.Select(action => new StepFilter(action))];

    /// <summary>The steps whose initiator and partner have a row that suits. The other participants may yet refuse.</summary>
    IEnumerable<Move> Attempts(int[] state, List<StepFilter> filters, Func<int, Row, bool> suits) =>
        filters.SelectMany(filter => ChoicesOf(filter).SelectMany(choice => Attempts(state, filter, choice, suits)));

    IEnumerable<Move> Attempts(int[] state, StepFilter filter, int choice, Func<int, Row, bool> suits)
    {
        job.Checkpoint();
        var action = filter.Action;
        var initiators = action.IsSync ? [null] : Players(member => MayInitiate(member) ? action.Routine : JointAction.None);
        var partners = action.NeedsPartner ? Players(member => action.Partners[roster.ComponentIndexOf(member)]) : [null];
        return from initiator in initiators
               from partner in partners
               where partner is null || partner != initiator
               select new Move(action, choice, initiator, partner);

        bool MayInitiate(int member) =>
            roster.ComponentIndexOf(member) == action.Owner && (filter.Initiator is null || member == filter.Initiator.Index);

        List<int?> Players(Func<int, int> routineOf) =>
            [.. Enumerable.Range(0, roster.Count).Where(member => Suits(member, routineOf(member)))];

        bool Suits(int member, int routine) =>
            routine != JointAction.None && RowOf(new Turn(member, routine), choice, state) is { } row && suits(member, row);
    }

    static IEnumerable<int> ChoicesOf(StepFilter filter) =>
        filter.Choice == LocalDiagrams.AnyChoice ? Enumerable.Range(0, filter.Action.ChoiceCount) : [filter.Choice];

    Row? RowOf(Turn turn, int choice, int[] state) =>
        roster.ComponentOf(turn.Member).Find(turn.Routine, choice, state[turn.Member], state[roster.Environment.GetValueOrDefault()]);
}

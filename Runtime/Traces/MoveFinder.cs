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
        return Attempts(from, unit?.Steps ?? AllSteps(), (member, row) => row.To == to[member]).First(LeadsThere) with { Updates = updates };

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
            var rows = move.Turns(roster).Select(turn => (Turn: turn, Row: RowOf(turn, move.Choice, state))).ToList();
            if (rows.TrueForAll(part => part.Row is not null) && rows.Find(part => part.Row!.Value.IsFault) is { Row: { } row } faulty)
                return (move, faulty.Turn, row);
        }

        return null;
    }

    List<StepFilter> AllSteps() => [.. roster.Model.Linked.Actions.Select(action => new StepFilter(action))];

    /// <summary>The steps whose initiator and partner have a row that suits. The other participants may yet refuse.</summary>
    IEnumerable<Move> Attempts(int[] state, List<StepFilter> filters, Func<int, Row, bool> suits)
    {
        foreach (var filter in filters)
        {
            var action = filter.Action;
            bool isAnyChoice = filter.Choice == LocalDiagrams.AnyChoice;
            foreach (int choice in Enumerable.Range(isAnyChoice ? 0 : filter.Choice, isAnyChoice ? action.ChoiceCount : 1))
            {
                job.Checkpoint();
                var initiators = action.IsSync ? [null] : Players(choice, component => component == action.Owner ? action.Routine : JointAction.None);
                var partners = action.NeedsPartner ? Players(choice, component => action.Partners[component]) : [null];
                foreach (int? initiator in initiators.Where(member => filter.Initiator is null || member == filter.Initiator.Index))
                {
                    foreach (int? partner in partners.Where(member => member is null || member != initiator))
                        yield return new Move(action, choice, initiator, partner);
                }
            }
        }

        List<int?> Players(int choice, Func<int, int> routineOf) => [.. Enumerable.Range(0, roster.Count).Where(member =>
            routineOf(roster.ComponentIndexOf(member)) is not JointAction.None and int routine
            && RowOf(new Turn(member, routine), choice, state) is { } row && suits(member, row))];
    }

    Row? RowOf(Turn turn, int choice, int[] state) =>
        roster.ComponentOf(turn.Member).Find(turn.Routine, choice, state[turn.Member], state[roster.Environment.GetValueOrDefault()]);
}

using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Carries out a <see cref="JointAction"/> on a <see cref="CounterState"/>, for one sequence of picks and guesses.</summary>
internal static class CounterStep
{
    /// <param name="initiator">An individual, or <see cref="Partition.Nobody"/> for a sync action.</param>
    /// <param name="fault">The first turn that faults, if one does.</param>
    /// <returns>False if the step is refused.</returns>
    public static bool Take(
        IRoutineRunner runner, CounterState state, JointAction action, int choice, int initiator, out AbstractFault? fault)
    {
        var places = state.Places;
        var chosen = action.IsSync ? Participants.None : new Participants(initiator, [], null);
        int next = 1;
        fault = null;
        foreach (var role in action.Turns)
        {
            // A role is filled only once it is needed, since most steps are refused before that.
            for (; next < action.Roles.Count && (action.Roles[next] == role || action.Roles[next].Kind == RoleKind.Argument); next++)
            {
                if (Pick(state, action.Roles[next], chosen) is not { } agent)
                    return false;
                chosen = chosen.With(action.Roles[next], agent);
            }

            foreach (int place in chosen.Playing(role, places))
            {
                if (places.SizeOf(place) == 0)
                    continue;
                int routine = role.Routines[places[place].Component];
                var result = role.Kind == RoleKind.Initiator
                    ? runner.Initiate(state, place, routine, choice, chosen.Agents)
                    : runner.Answer(state, place, routine, choice);
                if (result.Status == CallStatus.Disabled && !places.MayBeEmpty(place))
                    return false;
                if (result.Status is CallStatus.Disabled or CallStatus.Moved)
                    continue;

                // A refusal cancels a fault. But a faulting turn of the step program leaves the state half changed, so nobody is asked.
                fault ??= new AbstractFault(places.ShapeOf(place).Name, places.ShapeOf(place).Routines[routine].Name, result);
                if (places.Abstraction.Model.TransitionSystem.RefersToAgents)
                    return true;
            }
        }

        return true;
    }

    static int? Pick(CounterState state, Role role, Participants chosen)
    {
        var candidates = chosen.Candidates(role, state.Places);
        candidates.RemoveAll(place => place != Partition.Nobody && state.Places.SizeOf(place) == 0);
        if (candidates.Count == 0)
            return null;
        int picked = candidates[state.Places.Chooser.Pick(candidates.Count)];
        return picked == Partition.Nobody ? picked : state.Pointers.Materialize(picked);
    }
}

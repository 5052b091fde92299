using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Casts an action and runs its turns on a scene, in the order of <see cref="Execution.Move.Turns"/>.</summary>
internal sealed class Performer(Abstraction abstraction, IRoutineRunner runner, Chooser chooser)
{
    /// <param name="initiator">A seat, or <see cref="Scene.Nobody"/> for a sync action.</param>
    public CallStatus Perform(Scene scene, JointAction action, int choice, int initiator)
    {
        var status = CallStatus.Moved;
        if (initiator != Scene.Nobody)
        {
            if (PickArguments(scene, action, initiator) is not { } agents)
                return CallStatus.Disabled;
            status = runner.Initiate(scene, initiator, action.Routine, choice, agents);
        }

        int partner = Scene.Nobody;
        if (!IsFinal(status) && action.NeedsPartner)
        {
            partner = PickPartner(scene, action, initiator);
            status = partner == Scene.Nobody ? CallStatus.Disabled : Answer(partner, action.Partners);
        }

        // The environment has place 0 and the last turn. Places that branch off here have had theirs.
        for (int turn = 1, places = action.HasOthers ? scene.Places : 0; turn <= places && !IsFinal(status); turn++)
        {
            int place = turn % places;
            if (place != initiator && place != partner && RoutineOf(place, action.Others) != JointAction.None && scene.CountOf(place) > 0)
                status = Answer(place, action.Others);
        }

        return status;

        int RoutineOf(int place, int[] routines) =>
            scene.ComponentOf(place) < routines.Length ? routines[scene.ComponentOf(place)] : JointAction.None;

        CallStatus Answer(int place, int[] routines)
        {
            var answer = runner.Answer(scene, place, RoutineOf(place, routines), choice);
            return answer == CallStatus.Moved || (answer == CallStatus.Disabled && scene.MayBeEmpty(place)) ? status : answer;
        }
    }

    /// <summary>
    /// A refusal cancels a fault. But a faulting turn of the step program leaves the scene half changed, so nobody is asked.
    /// </summary>
    bool IsFinal(CallStatus status) =>
        status == CallStatus.Disabled || (status != CallStatus.Moved && abstraction.Model.Linked.RefersToAgents);

    long?[]? PickArguments(Scene scene, JointAction action, int initiator)
    {
        if (action.Agents.Count == 0)
            return [];
        long?[] agents = new long?[action.Agents.Count];
        int[] taken = [initiator];
        for (int parameter = 0; parameter < agents.Length; parameter++)
        {
            var domain = (ReferenceDomain)action.Agents[parameter].Domain;
            var candidates = scene.Occupied(abstraction.TemplatesOf(domain), taken);
            int options = candidates.Count + (domain.IsNullable ? 1 : 0);
            if (options == 0)
                return null;
            if (chooser.Pick(options) is var option && option == candidates.Count)
                continue;
            taken = [.. taken, scene.Seat(candidates[option])];
            agents[parameter] = taken[^1];
        }

        return agents;
    }

    int PickPartner(Scene scene, JointAction action, int initiator)
    {
        int[] components = [.. Enumerable.Range(0, action.Partners.Length).Where(index => action.Partners[index] != JointAction.None)];
        var candidates = scene.Occupied(components, [initiator]);
        return candidates.Count == 0 ? Scene.Nobody : scene.Seat(candidates[chooser.Pick(candidates.Count)]);
    }
}

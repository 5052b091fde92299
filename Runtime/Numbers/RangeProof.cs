using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;
using PiisDsl.Proofs;
using PiisDsl.Traces;

namespace PiisDsl.Numbers;

/// <summary>
/// Guesses that the integers stay within the windows that hold the small systems, and makes it a fault to leave them. The usual
/// methods then prove the guess along with the goal.
/// </summary>
internal static class RangeProof
{
    /// <param name="settle">Runs the usual methods on a model whose integers all have ranges.</param>
    public static ProofResult Run(Attempt attempt, WindowSearch search, Func<Behaviour, Attempt, ProofResult> settle)
    {
        if (Integers.AreChosenIn(attempt.Model.Shape) || CanHideFaults(attempt.Model.Behaviour))
            return new Unsettled(new NothingFound());
        for (int size = attempt.Smallest; attempt.AwaitSize(size);)
        {
            var ranged = search.WindowsUpTo(size).Closed;
            try
            {
                var result = settle(ranged, attempt);
                return result is Proved proved
                    ? proved with { Vacuity = proved.Vacuity.On(attempt.Model.TransitionSystem), Derived = ranged }
                    : result;
            }
            catch (FaultException fault) when (fault.Result is { RangeFault.Domain: WindowDomain } or { Cause: NoRoomException })
            {
                size = Math.Max(size + 1, Sizes.Total(fault.Way.Roster.Agents));
            }
            catch (InvalidModelException) when (attempt.Model.Shape.RefersToAgents)
            {
                // A larger system may start beyond the windows. If the model is at fault, the search says so.
                size++;
            }
        }

        return new Unsettled(new NothingFound());
    }

    /// <summary>
    /// A turn that faults changes nothing for the turns after it, and a refusal there cancels the fault. So a guessed range is no sure
    /// tripwire where a handler may see what the action has written.
    /// </summary>
    public static bool CanHideFaults(Behaviour behaviour)
    {
        var system = behaviour.TransitionSystem;
        return system.RefersToAgents && system.Actions.Any(action => action.Turns.Count > 1 && action.Turns.Any(ReachesOthers));

        bool ReachesOthers(Role turn)
        {
            var program = behaviour.Program!;
            var entries = turn.Components.Select(component => behaviour.EntryOf(component, turn.Routines[component]));
            return program.Reachable(entries, []).SelectMany(procedure => program.Procedures[procedure].Body.SelfAndDescendants())
                .Select(code => turn.Kind == RoleKind.Initiator ? (code as Store)?.Place : (code as Load)?.Place)
                .Any(place => place is Field { Owner: not (Self or SharedEnvironment) });
        }
    }
}

using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Some steps of an action.</summary>
/// <param name="Initiator">The one member that may initiate; null for anybody.</param>
/// <param name="Outsiders">Spare seats that join the step, each for one of the action's <see cref="JointAction.Roles"/>.</param>
internal sealed record JointSteps(JointAction Action, Seat? Initiator, Seat[] Outsiders);

/// <summary>Diagrams about whole steps, put together from the parts that each seat can play in them. They mention the choices.</summary>
internal sealed class JointDiagrams(LinkedModel model, VariableOrder order, LocalRoutines local)
{
    readonly BddManager bdd = order.Bdd;

    public Diagram Relation(JointSteps steps) => Combine(steps, Aspect.Step);

    public Diagram Enabled(JointSteps steps) => Combine(steps, Aspect.Enabled);

    /// <summary>Where nobody refuses the step and somebody faults in it.</summary>
    public Diagram Faulty(JointSteps steps)
    {
        var faulty = bdd.False;
        foreach (var role in steps.Action.Turns)
            faulty |= Combine(steps, Aspect.Willing, culprit: role);
        return faulty;
    }

    /// <summary>The relation in which exactly one seat makes its move and the rest stay put.</summary>
    public Diagram AnyOne(Func<Seat, Diagram> move) => Distribute(order.Members, [move], local.Unchanged);

    /// <summary>All ways to give the seats their roles, such that each turn has an aspect, but for one that faults.</summary>
    Diagram Combine(JointSteps steps, Aspect aspect, Role? culprit = null)
    {
        var action = steps.Action;
        bool changesEnvironment = model.ChangesEnvironment(action);
        var roles = action.Turns.FindAll(role => role.Kind != RoleKind.Other || role == culprit);
        return Distribute(order.With(steps.Outsiders), roles.ConvertAll(Playing), Other);

        Func<Seat, Diagram> Playing(Role role) => seat =>
            MayPlay(role, seat) ? local.Of(seat, role.Routines[seat.Component], role == culprit ? Aspect.Faulty : aspect) : bdd.False;

        bool MayPlay(Role role, Seat seat) => role.Components.Contains(seat.Component) && role.Kind switch
        {
            RoleKind.Initiator => steps.Initiator is null || seat == steps.Initiator,
            RoleKind.Other => seat.Index != Seat.Spare,
            _ => true,
        };

        Diagram Other(Seat seat)
        {
            // Outsiders are here only to initiate or to be the partner.
            if (seat.Index == Seat.Spare)
                return bdd.False;
            if (action.Others[seat.Component] != JointAction.None)
                return local.Of(seat, action.Others[seat.Component], aspect);
            bool isMovedByInitiator = changesEnvironment && seat == order.Environment;
            return aspect == Aspect.Step && !isMovedByInitiator ? local.Unchanged(seat) : bdd.True;
        }
    }

    /// <summary>
    /// Each role is played by exactly one seat, no seat plays two, and the seats without one do <paramref name="other"/>.
    /// Going up from the last seat, it keeps a diagram for each subset of the roles, so the result is linear in the seats.
    /// </summary>
    Diagram Distribute(List<Seat> seats, List<Func<Seat, Diagram>> roles, Func<Seat, Diagram> other)
    {
        var scope = bdd.OpenScope();
        var withRoles = new Diagram[1 << roles.Count];
        for (int filled = 0; filled < withRoles.Length; filled++)
            withRoles[filled] = filled == 0 ? bdd.True : bdd.False;
        var parts = new Diagram[roles.Count];
        for (int index = seats.Count - 1; index >= 0; index--)
        {
            var otherPart = other(seats[index]);
            for (int role = 0; role < parts.Length; role++)
                parts[role] = roles[role](seats[index]);
            for (int filled = withRoles.Length - 1; filled >= 0; filled--)
            {
                withRoles[filled] &= otherPart;
                for (int role = 0; role < parts.Length; role++)
                {
                    if ((filled & (1 << role)) != 0)
                        withRoles[filled] |= parts[role] & withRoles[filled ^ (1 << role)];
                }
            }

            scope.KeepOnly(withRoles);
        }

        return scope.Close(withRoles[^1]);
    }
}

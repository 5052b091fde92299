using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>The seats that may take part in the steps of an action.</summary>
/// <param name="Initiator">The one member that may initiate; null for anybody.</param>
/// <param name="Outsiders">Spare seats that join the step, each as its initiator or its partner.</param>
internal sealed record Participants(JointAction Action, Seat? Initiator, Seat[] Outsiders)
{
    public bool MayInitiate(Seat seat) => seat.Component == Action.Owner && (Initiator is null || seat == Initiator);
}

/// <summary>Diagrams about whole steps, put together from the parts that each seat can play in them. They mention the choices.</summary>
internal sealed class JointDiagrams(LinkedModel model, VariableOrder order, LocalRoutines local)
{
    readonly BddManager bdd = order.Bdd;

    public Diagram Relation(Participants steps) => Cast(steps, Aspect.Step, Aspect.Step, Aspect.Step);

    public Diagram Enabled(Participants steps) => Cast(steps, Aspect.Enabled, Aspect.Enabled, Aspect.Enabled);

    /// <summary>Where nobody refuses the step and somebody faults in it.</summary>
    public Diagram Faulty(Participants steps)
    {
        var faulty = bdd.False;
        if (!steps.Action.IsSync)
            faulty |= Cast(steps, Aspect.Faulty, Aspect.Willing, Aspect.Willing);
        if (steps.Action.NeedsPartner)
            faulty |= Cast(steps, Aspect.Willing, Aspect.Faulty, Aspect.Willing);
        if (steps.Action.HasOthers)
            faulty |= Cast(steps, Aspect.Willing, Aspect.Willing, Aspect.Willing, withFaultyOther: true);
        return faulty;
    }

    /// <summary>The relation in which exactly one seat makes its move and the rest stay put.</summary>
    public Diagram AnyOne(Func<Seat, Diagram> move) => Distribute(order.Members, [move], local.Unchanged);

    /// <summary>All ways to give seats the parts of a step, with an aspect for the routines of each kind of participant.</summary>
    Diagram Cast(Participants steps, Aspect initiator, Aspect partner, Aspect others, bool withFaultyOther = false)
    {
        var action = steps.Action;
        bool changesEnvironment = model.ChangesEnvironment(action);
        var roles = new List<Func<Seat, Diagram>>();
        if (!action.IsSync)
            roles.Add(seat => steps.MayInitiate(seat) ? local.Of(seat, action.Routine, initiator) : bdd.False);
        if (action.NeedsPartner)
            roles.Add(seat => local.Of(seat, action.Partners[seat.Component], partner));
        if (withFaultyOther)
            roles.Add(seat => seat.Index == Seat.Spare ? bdd.False : local.Of(seat, action.Others[seat.Component], Aspect.Faulty));
        return Distribute(order.With(steps.Outsiders), roles, Other);

        Diagram Other(Seat seat)
        {
            // Outsiders are here only to initiate or to be the partner.
            if (seat.Index == Seat.Spare)
                return bdd.False;
            if (action.Others[seat.Component] != JointAction.None)
                return local.Of(seat, action.Others[seat.Component], others);
            bool isMovedByInitiator = changesEnvironment && seat == order.Environment;
            return others == Aspect.Step && !isMovedByInitiator ? local.Unchanged(seat) : bdd.True;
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
        for (int cast = 0; cast < withRoles.Length; cast++)
            withRoles[cast] = cast == 0 ? bdd.True : bdd.False;
        var parts = new Diagram[roles.Count];
        for (int index = seats.Count - 1; index >= 0; index--)
        {
            var otherPart = other(seats[index]);
            for (int role = 0; role < parts.Length; role++)
                parts[role] = roles[role](seats[index]);
            for (int cast = withRoles.Length - 1; cast >= 0; cast--)
            {
                withRoles[cast] &= otherPart;
                for (int role = 0; role < parts.Length; role++)
                {
                    if ((cast & (1 << role)) != 0)
                        withRoles[cast] |= parts[role] & withRoles[cast ^ (1 << role)];
                }
            }

            scope.KeepOnly(withRoles);
        }

        return scope.Close(withRoles[^1]);
    }
}

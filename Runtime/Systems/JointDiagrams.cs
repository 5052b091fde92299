using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Systems;

/// <summary>Which steps of an action are meant.</summary>
internal sealed record StepFilter(JointAction Action)
{
    public int Choice { get; init; } = LocalDiagrams.AnyChoice;

    /// <summary>The one seat that may initiate; null for any.</summary>
    public Seat? Initiator { get; init; }

    /// <summary>Spare seats that join the step, each as its initiator or its partner.</summary>
    public Seat[] Outsiders { get; init; } = [];

    public bool MayInitiate(Seat seat) => seat.Component == Action.Owner && (Initiator is null || seat == Initiator);
}

/// <summary>Diagrams about whole steps, put together from the parts that each seat can play in them.</summary>
internal sealed class JointDiagrams(BddManager bdd, TabulatedModel model, Seating seating, LocalDiagrams local)
{
    public Diagram Relation(StepFilter steps) => WithAll(steps, Aspect.Step);

    public Diagram Enabled(StepFilter steps) => WithAll(steps, Aspect.Enabled);

    /// <summary>The states in which nobody refuses the step and somebody faults in it.</summary>
    public Diagram Faulty(StepFilter steps) => OverChoices(steps, choice =>
    {
        var faulty = bdd.False;
        if (!steps.Action.IsSync)
            faulty |= Cast(steps, choice, Aspect.Faulty, Aspect.Willing, Aspect.Willing);
        if (steps.Action.NeedsPartner)
            faulty |= Cast(steps, choice, Aspect.Willing, Aspect.Faulty, Aspect.Willing);
        if (steps.Action.HasOthers)
            faulty |= Cast(steps, choice, Aspect.Willing, Aspect.Willing, Aspect.Willing, withFaultyOther: true);
        return faulty;
    });

    /// <summary>The relation in which exactly one seat makes its move and the rest stay put.</summary>
    public Diagram AnyOne(Func<Seat, Diagram> move) => Distribute(seating.Members, [move], local.Unchanged);

    /// <summary>The union over the choices. They are taken one by one only where several participants must agree on them.</summary>
    public Diagram OverChoices(StepFilter steps, Func<int, Diagram> ofChoice)
    {
        if (steps.Choice != LocalDiagrams.AnyChoice || !SharesChoices(steps.Action))
            return ofChoice(steps.Choice);
        var scope = bdd.OpenScope();
        var union = bdd.False;
        for (int choice = 0, count = steps.Action.ChoiceCount; choice < count; choice++)
            scope.KeepOnly(union |= ofChoice(choice));
        return union;
    }

    bool SharesChoices(JointAction action)
    {
        for (int component = 0; component < action.Others.Length; component++)
        {
            if (TakesChoices(component, action.Others[component]) || TakesChoices(component, action.Partners[component]))
                return true;
        }

        return false;
    }

    bool TakesChoices(int component, int routine) =>
        routine != JointAction.None && model.Shape.Component(component).Routines[routine].Choices.Count > 0;

    Diagram WithAll(StepFilter steps, Aspect aspect) => OverChoices(steps, choice => Cast(steps, choice, aspect, aspect, aspect));

    /// <summary>All ways to give seats the parts of a step, with an aspect for the routines of each kind of participant.</summary>
    Diagram Cast(StepFilter steps, int choice, Aspect initiator, Aspect partner, Aspect others, bool withFaultyOther = false)
    {
        var action = steps.Action;
        bool changesEnvironment = model.ChangesEnvironment(action);
        var roles = new List<Func<Seat, Diagram>>();
        if (!action.IsSync)
            roles.Add(seat => steps.MayInitiate(seat) ? Part(seat, action.Routine, initiator) : bdd.False);
        if (action.NeedsPartner)
            roles.Add(seat => Part(seat, action.Partners[seat.Component], partner));
        if (withFaultyOther)
            roles.Add(seat => seat.Index == Seat.Outside ? bdd.False : Part(seat, action.Others[seat.Component], Aspect.Faulty));
        return Distribute(seating.With(steps.Outsiders), roles, Other);

        Diagram Part(Seat seat, int routine, Aspect aspect) =>
            routine == JointAction.None ? bdd.False : local.Of(seat, routine, choice, aspect);

        Diagram Other(Seat seat)
        {
            // Outsiders are here only to initiate or to be the partner.
            if (seat.Index == Seat.Outside)
                return bdd.False;
            if (action.Others[seat.Component] != JointAction.None)
                return Part(seat, action.Others[seat.Component], others);
            bool isMovedByInitiator = changesEnvironment && seat == seating.Environment;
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

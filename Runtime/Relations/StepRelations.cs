using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Which steps of an action are meant.</summary>
internal sealed record StepFilter(JointAction Action)
{
    /// <summary>The one combination of choices; null for any.</summary>
    public int? Choice { get; init; }

    /// <summary>The one member that may initiate; null for anybody.</summary>
    public VariableBlock? Initiator { get; init; }
}

/// <summary>
/// A model's steps as diagrams over one variable order. What involves agents from outside a view rests on the views that
/// <see cref="Members"/> has last been given.
/// </summary>
internal abstract class StepRelations(Group members)
{
    public Group Members => members;

    public VariableOrder Order => members.Layout.Order;

    public BddManager Bdd => Order.Bdd;

    public abstract Diagram Initial { get; }

    /// <summary>The actions that touch one member alone, if saturation can close a set under them.</summary>
    public virtual LocalMoves? LocalMoves => null;

    /// <summary>The same as one relation. Only work that goes step by step needs it.</summary>
    public virtual Transition? AnyLocalMove => null;

    /// <summary>The steps of all other actions.</summary>
    public abstract List<Transition> Transitions { get; }

    /// <summary>The relations grow with <see cref="Extend"/>.</summary>
    public virtual bool IsOnDemand => false;

    /// <summary>Some step may fault from some state, reachable or not.</summary>
    public abstract bool CanFault { get; }

    /// <summary>In some view, or at the start of one, there is a call of which nothing is known, so the views prove nothing.</summary>
    public bool IsIncomplete { get; protected set; }

    /// <summary>Works out the steps from states that have been reached, where that was put off.</summary>
    /// <returns>Whether the relations have changed.</returns>
    public virtual bool Extend(Diagram reached) => false;

    /// <summary>The chosen steps of an action: those among the members, then those with outsiders.</summary>
    public abstract List<Transition> TransitionsOf(StepFilter steps);

    /// <summary>The states and choices with which the steps are enabled, whatever agents stand outside the view.</summary>
    public abstract Diagram SurelyEnabled(JointAction action, VariableBlock? initiator, GroupStates statesOf);

    /// <summary>The states in which some of the chosen steps is enabled, whatever agents stand outside the view.</summary>
    public Diagram SurelyEnabled(StepFilter steps, GroupStates? statesOf = null) =>
        Choose(SurelyEnabled(steps.Action, steps.Initiator, statesOf ?? Group.KnownStates), steps);

    /// <summary>The views from which there may be a step after which the agents who took part show only views of a set.</summary>
    public abstract Diagram LeavingOnly(Diagram views);

    /// <summary>The reached states from which a step of an action may fault.</summary>
    public abstract Diagram Faulty(JointAction action, Diagram reached);

    /// <summary>Whether a step of an action has been taken from a reached state.</summary>
    public virtual bool Fires(JointAction action, Diagram reached) =>
        Transitions.Exists(transition => transition.Action == action && transition.HasFired);

    /// <summary>Fixes the choice that a filter names, or else lets any do.</summary>
    protected Diagram Choose(Diagram function, StepFilter steps) =>
        steps.Choice is { } choice ? Order.Choices.Fix(function, steps.Action.Parameters, choice) : Order.Choices.Forget(function);
}

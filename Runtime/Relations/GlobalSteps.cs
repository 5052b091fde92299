using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// The steps of a model that refers to agents. A step can touch anybody, so its program is evaluated on all who are present, and
/// handlers are just further turns of it.
/// </summary>
internal sealed class GlobalSteps : StepRelations
{
    readonly Dictionary<JointAction, GlobalAction> actions = [];

    public GlobalSteps(ActiveModel model, Group members)
        : base(members)
    {
        Start = new GlobalStart(model, members);
        IsIncomplete = Start.MayFault;
        foreach (var action in model.TransitionSystem.Actions)
            actions[action] = new GlobalAction(model.Behaviour, action, members);
    }

    public GlobalStart Start { get; }

    public override Diagram Initial => Start.Initial;

    // A system that is only sampled needs none.
    public override List<Transition> Transitions => field ??= [.. actions.Keys.SelectMany(action => TransitionsOf(new StepFilter(action)))];

    public override bool CanFault => Parts(Ending.Faults).Any();

    /// <summary>The steps of all actions that end in one way.</summary>
    public IEnumerable<Part> Parts(Ending ending) => actions.Values.SelectMany(action => action.Parts(ending));

    public override List<Transition> TransitionsOf(StepFilter steps) => actions[steps.Action].Transitions(steps);

    public override Diagram SurelyEnabled(JointAction action, VariableBlock? initiator, GroupStates statesOf) =>
        actions[action].SurelyEnabled(initiator, statesOf);

    public override Diagram LeavingOnly(Diagram views) => Bdd.Union(actions.Values, action => action.LeavingOnly(views));

    public override Diagram Faulty(JointAction action, Diagram reached) => reached & actions[action].Faulty();
}

using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Structures;

/// <summary>Something that a fair path cannot leave waiting: again and again it takes one of its steps, or is not obliged to.</summary>
internal sealed record FairnessUnit(List<StepFilter> Steps, List<Transition> Transitions, Diagram Obliged)
{
    /// <summary>Null for a choice of a sync action, as <see cref="Member"/> is.</summary>
    public FairnessConstraint? Constraint { get; init; }

    public VariableBlock? Member => Steps[0].Initiator;

    /// <summary>If it is obliged again and again, it takes one of its steps again and again.</summary>
    public bool IsStrong => Constraint is { IsStrong: true };

    /// <summary>The units of each member and, if asked for, those of the sync actions.</summary>
    public static List<FairnessUnit> All(Structure structure, bool withSyncActions)
    {
        var units = new List<FairnessUnit>();
        var model = structure.Model.TransitionSystem;
        foreach (var block in structure.Order.Members)
        {
            foreach (var constraint in model.ConstraintsOf(block.Component))
                Add(constraint.Actions.ConvertAll(action => new StepFilter(action) { Initiator = block }), constraint);
        }

        foreach (var action in model.Actions.Where(action => withSyncActions && action.IsFairSync))
        {
            for (int choice = 0; choice < action.ChoiceCount; choice++)
                Add([new StepFilter(action) { Choice = choice }], constraint: null);
        }

        return units;

        void Add(List<StepFilter> steps, FairnessConstraint? constraint)
        {
            var obliged = structure.Bdd.Union(steps, structure.SurelyEnabled);
            if (obliged.IsEmpty)
                return;
            var transitions = steps.SelectMany(structure.Steps.TransitionsOf).ToList();
            units.Add(new FairnessUnit(steps, transitions, structure.Bdd.Pin(obliged)) { Constraint = constraint });
        }
    }

    public Diagram Step(Diagram set, Direction direction) => set.Manager.Union(Transitions, transition => transition.Apply(set, direction));
}

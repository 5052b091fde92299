using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>Something that a fair path cannot leave waiting: again and again it takes one of its steps, or is not obliged to.</summary>
/// <param name="IsStrong">If it is obliged again and again, it takes one of its steps again and again.</param>
internal sealed record FairnessUnit(List<StepFilter> Steps, List<Transition> Transitions, Diagram Obliged, bool IsStrong)
{
    /// <summary>The units of each member and, if asked for, those of the sync actions.</summary>
    public static List<FairnessUnit> All(Structure structure, bool withSyncActions)
    {
        var units = new List<FairnessUnit>();
        var model = structure.Model.TransitionSystem;
        foreach (var block in structure.Order.Members)
        {
            foreach (var constraint in model.ConstraintsOf(block.Component))
                Add(constraint.Actions.ConvertAll(action => new StepFilter(action) { Initiator = block }), constraint.IsStrong);
        }

        foreach (var action in model.Actions.Where(action => withSyncActions && action.IsFairSync))
        {
            for (int choice = 0; choice < action.ChoiceCount; choice++)
                Add([new StepFilter(action) { Choice = choice }], isStrong: false);
        }

        return units;

        void Add(List<StepFilter> steps, bool isStrong)
        {
            var obliged = structure.Bdd.Union(steps, structure.SurelyEnabled);
            if (obliged.IsEmpty)
                return;
            var transitions = steps.SelectMany(structure.Steps.TransitionsOf).ToList();
            units.Add(new FairnessUnit(steps, transitions, structure.Bdd.Pin(obliged), isStrong));
        }
    }

    public Diagram Step(Diagram set, Direction direction) => set.Manager.Union(Transitions, transition => transition.Apply(set, direction));
}

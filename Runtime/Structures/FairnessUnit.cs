using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>Something that a fair path cannot leave waiting: again and again it takes one of its steps, or is not obliged to.</summary>
internal sealed record FairnessUnit(List<StepFilter> Steps, List<Transition> Transitions, Diagram Obliged)
{
    /// <summary>Each member with its non-optional async actions and, if asked for, each choice of each non-optional sync action.</summary>
    public static List<FairnessUnit> All(Structure structure, bool withSyncActions)
    {
        var units = new List<FairnessUnit>();
        var required = structure.Model.Linked.Actions.Where(action => !action.IsOptional).ToList();
        foreach (var seat in structure.Order.Members)
        {
            var own = required.FindAll(action => action.Owner == seat.Component);
            Add(own.ConvertAll(action => new StepFilter(action) { Initiator = seat }));
        }

        foreach (var action in required.FindAll(action => withSyncActions && action.IsSync))
        {
            for (int choice = 0; choice < action.ChoiceCount; choice++)
                Add([new StepFilter(action) { Choice = choice }]);
        }

        return units;

        void Add(List<StepFilter> steps)
        {
            var obliged = structure.Bdd.False;
            foreach (var filter in steps)
                obliged |= structure.SurelyEnabled(filter);
            if (!obliged.IsEmpty)
                units.Add(new FairnessUnit(steps, [.. steps.SelectMany(structure.Steps.TransitionsOf)], structure.Bdd.Pin(obliged)));
        }
    }

    public Diagram Step(Diagram set, Direction direction)
    {
        var result = set.Manager.False;
        foreach (var transition in Transitions)
            result |= transition.Apply(set, direction);
        return result;
    }
}

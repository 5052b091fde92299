using PiisDsl.Bdd;
using PiisDsl.Relations;

namespace PiisDsl.Structures;

/// <summary>Something that a fair path cannot leave waiting: again and again it takes one of its steps, or is not obliged to.</summary>
internal sealed record FairnessUnit(List<StepFilter> Steps, List<Transition> Transitions, Diagram Obliged)
{
    /// <summary>If it is obliged again and again, it takes one of its steps again and again.</summary>
    public bool IsStrong { get; init; }

    /// <summary>
    /// Each member with its non-optional async actions, each member with each of its strong actions and, if asked for, each choice of each
    /// non-optional sync action.
    /// </summary>
    public static List<FairnessUnit> All(Structure structure, bool withSyncActions)
    {
        var units = new List<FairnessUnit>();
        var required = structure.Model.Linked.Actions.Where(action => !action.IsOptional).ToList();
        foreach (var seat in structure.Order.Members)
        {
            var own = required.FindAll(action => action.Owner == seat.Component);
            Add(own.ConvertAll(action => new StepFilter(action) { Initiator = seat }));
            var routines = structure.Model.Shape.Component(seat.Component).Routines;
            foreach (var action in own.FindAll(action => routines[action.Routine].IsStrong))
                Add([new StepFilter(action) { Initiator = seat }], isStrong: true);
        }

        foreach (var action in required.FindAll(action => withSyncActions && action.IsSync))
        {
            for (int choice = 0; choice < action.ChoiceCount; choice++)
                Add([new StepFilter(action) { Choice = choice }]);
        }

        return units;

        void Add(List<StepFilter> steps, bool isStrong = false)
        {
            var obliged = structure.Bdd.False;
            foreach (var filter in steps)
                obliged |= structure.SurelyEnabled(filter);
            if (obliged.IsEmpty)
                return;
            var transitions = steps.SelectMany(structure.Steps.TransitionsOf).ToList();
            units.Add(new FairnessUnit(steps, transitions, structure.Bdd.Pin(obliged)) { IsStrong = isStrong });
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

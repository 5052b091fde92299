using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Diagrams about one block. Each is built once, for the component's first block, and shifted to the others.</summary>
internal sealed class LocalRoutines
{
    readonly BddManager bdd;
    readonly ActiveModel model;
    readonly VariableOrder order;
    readonly LocalRoutine?[][] routines;
    readonly Diagram[] identities;

    public LocalRoutines(ActiveModel model, GroupLayout groupLayout)
    {
        bdd = groupLayout.Order.Bdd;
        order = groupLayout.Order;
        this.model = model;
        identities = new Diagram[model.Shape.ComponentCount];
        routines = new LocalRoutine?[identities.Length][];
        for (int component = 0; component < routines.Length; component++)
            routines[component] = new LocalRoutine?[model.Shape.Component(component).Routines.Count];
        foreach (var action in model.TransitionSystem.Actions)
        {
            // The initiator's relation can forget the choices unless another turn takes them, so it is made last.
            bool sharesChoices = false;
            for (int turn = action.Turns.Count - 1; turn >= 0; turn--)
            {
                var role = action.Turns[turn];
                foreach (int component in role.Components)
                    sharesChoices |= Add(component, role.Routines[component], sharesChoices || role.Kind != RoleKind.Initiator);
            }
        }

        // Says whether the routine takes choices.
        bool Add(int component, int routine, bool keepsChoices)
        {
            var added = routines[component][routine] = new LocalRoutine(model, groupLayout, component, routine, keepsChoices);
            IsOnDemand |= added.IsOnDemand;
            return model.Shape.Component(component).Routines[routine].Choices.Count > 0;
        }
    }

    public bool IsOnDemand { get; private set; }

    public Diagram Of(VariableBlock block, int routine, Aspect aspect) => order.Shift(routines[block.Component][routine]![aspect], block);

    /// <summary>The relation that leaves a block as it is.</summary>
    public Diagram Unchanged(VariableBlock block)
    {
        ref var prototype = ref identities[block.Component];
        if (prototype.Manager is null)
        {
            var window = order.Of(block.Component, 0).Window;
            var same = bdd.True;
            for (int level = window.End - 2; level >= window.First; level -= 2)
                same -= bdd.Variable(level) ^ bdd.Variable(level + 1);
            prototype = bdd.Pin(same);
        }

        return order.Shift(prototype, block);
    }

    /// <summary>Runs the routines that have no relation yet in the states that have been reached.</summary>
    /// <param name="isComplete">Whether all of them could be run.</param>
    /// <returns>Whether there were any.</returns>
    public bool Extend(Diagram reached, out bool isComplete)
    {
        bool[][] isOpaque =
            Array.ConvertAll(routines, all => Array.ConvertAll(all, routine => routine is { IsOnDemand: true, IsSymbolic: false }));
        bool hasGrown = false;
        isComplete = true;
        for (int component = 0; component < routines.Length; component++)
        {
            for (int index = 0; index < routines[component].Length; index++)
            {
                if (routines[component][index] is not { IsOnDemand: true } routine)
                    continue;
                var scope = bdd.OpenScope();
                var demand = order.Project(reached & routine.Pending, routine.Block, routine.Environment);
                foreach (var situation in Situations(model, order, demand, routine.Block, routine.Environment))
                    hasGrown |= model.OnDemand.Visit(component, index, situation, order.Family.IsOneSystem, isOpaque);
                isComplete &= !demand.Intersects(routine.Pending);
                scope.KeepOnly();
            }
        }

        model.OnDemand.CheckRepeatable();
        return hasGrown;
    }

    /// <summary>Lists a set that mentions one block, and perhaps the environment.</summary>
    public static List<Situation> Situations(
        ActiveModel model, VariableOrder order, Diagram set, VariableBlock block, VariableBlock? environment)
    {
        var situations = new List<Situation>();
        if (set.IsEmpty)
            return situations;
        int[] levels = VariableOrder.LevelsOf(environment is null ? [block] : [environment, block]);
        string name = model.Shape.Component(block.Component).Name;
        string subject = environment is null ? name : $"{name} together with {model.Shape.Environment!.Name}";
        model.OnDemand.RequireWithinLimit(order.Bdd.Count(set, levels), subject);
        order.Bdd.ForEach(set, levels, assignment =>
            situations.Add(new Situation(NumberOf(block, assignment), environment is null ? 0 : NumberOf(environment, assignment))));
        return situations;

        int NumberOf(VariableBlock owner, bool[] assignment) =>
            model.OnDemand.NumberOf(owner.Component, owner.Read(assignment, owner.Layout.Fields.Length));
    }
}

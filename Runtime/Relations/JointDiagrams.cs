using PiisDsl.Bdd;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>Some steps of an action.</summary>
/// <param name="Initiator">The one member that may initiate; null for anybody.</param>
/// <param name="Outsiders">The outsiders who join the step, each for one of the action's <see cref="JointAction.Roles"/>.</param>
internal sealed record JointSteps(JointAction Action, VariableBlock? Initiator, VariableBlock[] Outsiders);

/// <summary>Diagrams about whole steps, put together from the parts that each member can play in them. They mention the choices.</summary>
internal sealed class JointDiagrams(TransitionSystem model, VariableOrder order, LocalRoutines local)
{
    readonly BddManager bdd = order.Bdd;

    public Diagram Relation(JointSteps steps) => Combine(steps, Aspect.Step);

    public Diagram Enabled(JointSteps steps) => Combine(steps, Aspect.Enabled);

    /// <summary>Where nobody refuses the step and somebody faults in it.</summary>
    public Diagram Faulty(JointSteps steps) => bdd.Union(steps.Action.Turns, role => Combine(steps, Aspect.Willing, culprit: role));

    /// <summary>The relation in which exactly one member makes its move and the rest stay put.</summary>
    public Diagram AnyOne(Func<VariableBlock, Diagram> move) => Distribute(order.Members, [move], local.Unchanged);

    /// <summary>All ways to give the members their roles, such that each turn has an aspect, but for one that faults.</summary>
    Diagram Combine(JointSteps steps, Aspect aspect, Role? culprit = null)
    {
        var action = steps.Action;
        bool changesEnvironment = model.ChangesEnvironment(action);
        var roles = action.Turns.FindAll(role => role.Kind != RoleKind.Other || role == culprit);
        return Distribute(order.With(steps.Outsiders), roles.ConvertAll(Playing), Other);

        Func<VariableBlock, Diagram> Playing(Role role) => block =>
            MayPlay(role, block) ? local.Of(block, role.Routines[block.Component], role == culprit ? Aspect.Faulty : aspect) : bdd.False;

        bool MayPlay(Role role, VariableBlock block) => role.Components.Contains(block.Component) && role.Kind switch
        {
            RoleKind.Initiator => steps.Initiator is null || block == steps.Initiator,
            RoleKind.Other => block.Index != VariableBlock.Spare,
            _ => true,
        };

        Diagram Other(VariableBlock block)
        {
            // Outsiders are here only to initiate or to be the partner.
            if (block.Index == VariableBlock.Spare)
                return bdd.False;
            if (action.Others[block.Component] != JointAction.None)
                return local.Of(block, action.Others[block.Component], aspect);
            bool isMovedByInitiator = changesEnvironment && block == order.Environment;
            return aspect == Aspect.Step && !isMovedByInitiator ? local.Unchanged(block) : bdd.True;
        }
    }

    /// <summary>
    /// Each role is played by exactly one member, no member plays two, and those without one do <paramref name="other"/>.
    /// Going up from the last block, it keeps a diagram for each subset of the roles, so the result is linear in the blocks.
    /// </summary>
    Diagram Distribute(List<VariableBlock> blocks, List<Func<VariableBlock, Diagram>> roles, Func<VariableBlock, Diagram> other)
    {
        var scope = bdd.OpenScope();
        var withRoles = new Diagram[1 << roles.Count];
        for (int filled = 0; filled < withRoles.Length; filled++)
            withRoles[filled] = filled == 0 ? bdd.True : bdd.False;
        var parts = new Diagram[roles.Count];
        for (int index = blocks.Count - 1; index >= 0; index--)
        {
            var otherPart = other(blocks[index]);
            for (int role = 0; role < parts.Length; role++)
                parts[role] = roles[role](blocks[index]);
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

using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Systems;

/// <summary>One part of the partitioned transition relation.</summary>
/// <param name="action">Null if the part unites several actions.</param>
/// <param name="group">The agents from outside a view that take part, if any do.</param>
internal sealed class Transition(JointAction? action, Diagram relation, Window window, Group? group = null)
{
    public JointAction? Action { get; } = action;

    public Group? Group { get; } = group;

    /// <summary>It has been taken from some state. Only reachable states are ever stepped forward from.</summary>
    public bool HasFired { get; private set; }

    public Diagram Apply(Diagram set, Direction direction)
    {
        var bdd = relation.Manager;
        if (direction == Direction.Backward)
        {
            var sources = bdd.Image(set, relation, window, direction);
            return Group is null ? sources : bdd.AndExists(sources, Group.States, Group.Cube);
        }

        var targets = bdd.Image(Group is null ? set : set & Group.States, relation, window, direction);
        HasFired |= !targets.IsEmpty;
        return Group is null ? targets : bdd.Exists(targets, Group.Cube);
    }
}

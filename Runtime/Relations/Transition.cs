using PiisDsl.Bdd;
using PiisDsl.Language.Models;

namespace PiisDsl.Relations;

/// <summary>One part of the partitioned transition relation.</summary>
/// <param name="action">Null if the part unites several actions.</param>
/// <param name="group">The agents from outside a view that take part, if any do.</param>
internal sealed class Transition(JointAction? action, Diagram relation, Window window, Group? group = null)
{
    public JointAction? Action { get; } = action;

    public Group? Group { get; } = group;

    /// <summary>The relation gives the next state of the outsiders too, and not of the view alone.</summary>
    public bool MovesOutsiders { get; init; }

    /// <summary>It has been taken from some state. Only reachable states are ever stepped forward from.</summary>
    public bool HasFired { get; set; }

    public Diagram Apply(Diagram set, Direction direction)
    {
        if (direction == Direction.Forward)
            return From(Group is null ? set : set & Group.States);
        var sources = Sources(set);
        return Group is null ? sources : relation.Manager.AndExists(sources, Group.States, Group.Cube);
    }

    /// <summary>The states of the group, possible or not, from which a step leads into a set.</summary>
    public Diagram Sources(Diagram set) => relation.Manager.Image(set, relation, window, Direction.Backward);

    /// <summary>Whether a step can change the bit at any of these levels.</summary>
    public bool MayChange(int[] levels)
    {
        foreach (int level in levels)
        {
            if (level >= window.First && level < window.End && window.IsKept?[(level - window.First) / 2] != true)
                return true;
        }

        return false;
    }

    /// <summary>The states, or views, one step after some states of the group.</summary>
    public Diagram From(Diagram sources)
    {
        var targets = relation.Manager.Image(sources, relation, window, Direction.Forward);
        HasFired |= !targets.IsEmpty;
        return MovesOutsiders ? relation.Manager.Exists(targets, Group!.Cube) : targets;
    }
}

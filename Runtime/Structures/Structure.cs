using System.Numerics;
using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Structures;

/// <summary>
/// What the checker works on: initial states, steps, atoms, what an agent sees, and what is enabled. A structure is complete when it is
/// built. The silent step is left implicit.
/// </summary>
internal abstract class Structure
{
    protected Structure(ModelRelations relations, Diagram reachable, Diagram? inside = null)
    {
        Relations = relations;
        Reachable = Bdd.Pin(reachable);
        Inside = Bdd.Pin(inside ?? Bdd.True);
        Initial = Bdd.Pin(Steps.Initial & Inside);
        Steps.Members.SetViews(reachable);
    }

    public BddManager Bdd => Steps.Bdd;

    public ModelRelations Relations { get; }

    public ActiveModel Model => Relations.Model;

    public VariableOrder Order => Steps.Order;

    public StepRelations Steps => Relations.Steps;

    public AtomRelations Atoms => Relations.Atoms;

    public Diagram Initial { get; }

    public Diagram Reachable { get; }

    /// <summary>The states in which no integer lies beyond its window. The structure has no others.</summary>
    protected Diagram Inside { get; }

    /// <summary>The states one step after a set, or one step before it. The silent step keeps the set itself among them.</summary>
    public Diagram Step(Diagram set, Direction direction) => StepAnywhere(set, direction) & Inside;

    /// <summary>The states any number of steps after a set, or before it, along paths that stay within a superset.</summary>
    public Diagram Closure(Diagram set, Diagram within, Direction direction) =>
        new Search(Steps, Steps.Transitions, within, direction).Close(set, closed: Bdd.False);

    /// <summary>The states in which the steps are enabled whatever agents stand outside the view.</summary>
    public virtual Diagram SurelyEnabled(StepFilter steps) => Steps.SurelyEnabled(steps);

    /// <summary>
    /// The levels of the fields that an agent sees, in ascending order. In a view, everybody knows who has which neighbours.
    /// </summary>
    public int[] LevelsSeenBy(VariableBlock agent)
    {
        var levels = new List<int>();
        foreach (var block in Order.Members)
        {
            for (int field = 0; field < block.Layout.Fields.Length; field++)
            {
                var declared = block.Layout.InView.DeclarationOf(field);
                bool isSeen = declared is null ? block.Layout.FactAt(field) is not null : Sees(block, declared);
                foreach (int offset in isSeen ? block.Layout.Fields[field].Offsets : [])
                    levels.Add(block.LevelAt(offset));
            }
        }

        levels.Sort();
        return levels.ToArray();

        bool Sees(VariableBlock block, Member field) => block == agent ? !field.IsHidden : block == Order.Environment && field.IsVisible;
    }

    public BigInteger CountStates() => Bdd.Count(Reachable, Order.StateLevels);

    public bool Fires(JointAction action) => Steps.Fires(action, Reachable);

    protected Diagram StepAnywhere(Diagram set, Direction direction)
    {
        var scope = Bdd.OpenScope();
        var result = set | (Steps.AnyLocalMove?.Apply(set, direction) ?? Bdd.False);
        foreach (var transition in Steps.Transitions)
        {
            result |= transition.Apply(set, direction);
            scope.KeepOnly(result);
        }

        return scope.Close(result);
    }
}

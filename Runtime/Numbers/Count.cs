using PiisDsl.Bdd;
using PiisDsl.Language;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Relations;
using PiisDsl.Symbolic;

namespace PiisDsl.Numbers;

/// <summary>
/// An integer of the environment as a sum: a base, and a share for each agent of what that agent has added and not yet taken back.
/// </summary>
/// <param name="Field">Its index among the environment's fields.</param>
internal sealed record Count(string Name, int Field)
{
    /// <summary>1 if agents add first, and -1 if they take first.</summary>
    public int Sign { get; init; } = 1;

    /// <summary>The largest share.</summary>
    public int Most { get; init; } = 1;

    /// <summary>The values that the base has been seen with.</summary>
    public ValueList<long> Bases { get; init; } = ValueList<long>.Empty;

    /// <summary>The name of the field that holds the base, in the environment, or the share, in an agent.</summary>
    public string Part => $"part of {Name}";

    public int PartIn(ComponentShape component) => component.Fields.FindIndex(member => member.Name == Part);

    /// <summary>Where the integer agrees with the shares of a group. Those of the agents outside it are not negative.</summary>
    public Diagram HoldsIn(Group group)
    {
        var (layout, model) = (group.Layout, group.Layout.Order.Population.Shape);
        var sum = layout.Read(0, PartIn(model.Environment!));
        for (int agent = 1; agent < layout.Count; agent++)
        {
            var share = layout.Read(agent, PartIn(model.Component(layout.ComponentOf(agent))));
            sum = Stamp.Sum(sum, share, subtracts: Sign < 0);
        }

        var relation = layout.Order.Family.IsOneSystem ? Relation.Equal : Sign > 0 ? Relation.GreaterOrEqual : Relation.LessOrEqual;
        return Word.Compare(relation, layout.Read(0, Field), sum);
    }
}

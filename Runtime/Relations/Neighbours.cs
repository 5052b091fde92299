using PiisDsl.Bdd;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Symbolic;

namespace PiisDsl.Relations;

/// <summary>
/// What a view knows of a topology. Its agents are a subsequence of the system's, so between any two of them there is either no gap, and
/// they are each other's neighbours, or there is one, and both neighbours are outside.
/// </summary>
internal static class Neighbours
{
    /// <summary>The facts that some routine or one of these propositions asks for. Views leave out the rest.</summary>
    public static List<AgentFact> FactsInUse(Behaviour behaviour, List<Reading> readings)
    {
        if (!behaviour.Shape.HasTopology)
            return [];

        var program = behaviour.Program!;
        var routines = program.Components.SelectMany(component => component.Routines);
        var propositions = readings.Select(reading => behaviour.ProcedureOf(reading.Component, reading.Proposition)).OfType<int>();
        var code = program.Reachable(routines, [.. propositions]).SelectMany(index => program.Procedures[index].Body.SelfAndDescendants());
        return [.. code.OfType<FactOf>().Select(question => question.Fact).Where(fact => fact != AgentFact.Template).Distinct().Order()];
    }

    /// <summary>The states in which the facts of those present are those of some line or ring that has them in this order.</summary>
    public static Diagram Consistent(GroupLayout groupLayout)
    {
        var consistent = groupLayout.Order.Bdd.True;
        for (int template = 0; template < groupLayout.Rows.Length; template++)
        {
            var arrangement = groupLayout.Order.Population.Shape.Templates[template].Arrangement;
            if (arrangement != Arrangement.None && groupLayout.IsOpen(template))
                consistent &= Consistent(groupLayout, groupLayout.Rows[template], arrangement);
        }

        return consistent;
    }

    static Diagram Consistent(GroupLayout groupLayout, int[] row, Arrangement arrangement)
    {
        var (first, last) = (row[0], row[^1]);
        var consistent = arrangement == Arrangement.Ring
            ? (AreAdjacent(last, first) & Has(first, AgentFact.IsFirst, 1)) | AreApart(last, first)
            : StartsLine(first) & (Has(last, AgentFact.Next, null) | Has(last, AgentFact.Next, GroupLayout.Outside));
        for (int place = 1; place < row.Length; place++)
        {
            consistent &= AreAdjacent(row[place - 1], row[place]) | AreApart(row[place - 1], row[place]);
            consistent &= Has(row[place], AgentFact.IsFirst, 0);
        }

        return consistent;

        Diagram AreAdjacent(int left, int right) => Has(left, AgentFact.Next, right) & Has(right, AgentFact.Previous, left);

        Diagram AreApart(int left, int right) =>
            Has(left, AgentFact.Next, GroupLayout.Outside) & Has(right, AgentFact.Previous, GroupLayout.Outside);

        Diagram StartsLine(int agent) =>
            (Has(agent, AgentFact.Previous, null) & Has(agent, AgentFact.IsFirst, 1))
            | (Has(agent, AgentFact.Previous, GroupLayout.Outside) & Has(agent, AgentFact.IsFirst, 0));

        Diagram Has(int agent, AgentFact fact, long? value) =>
            groupLayout.Blocks[agent].Layout.FieldOf(fact) is { } field
                ? groupLayout.Holds(agent, field, value)
                : groupLayout.Order.Bdd.True;
    }
}

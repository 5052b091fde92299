using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Checking;

/// <summary>The ways to give variables their agents. A placement has an agent's number for each variable of a sentence.</summary>
internal sealed class Placements(Sentence sentence, Population population)
{
    /// <summary>In a placement, for a variable that is not in scope.</summary>
    public const int Nobody = -1;

    /// <summary>Those of the outermost variables. Without a topology agents are interchangeable, and one will do.</summary>
    public IEnumerable<int[]> Outermost()
    {
        int[] placement = new int[sentence.Variables.Count + sentence.InnerVariables.Count];
        Array.Fill(placement, Nobody);
        var ordered = new List<int>();
        foreach (var (index, variable) in sentence.Variables.Index())
        {
            if (population.Shape.Templates[variable.Template].HasTopology)
                ordered.Add(index);
            else
                placement[index] = variable.Agent;
        }

        return Extend(placement, ordered);
    }

    /// <summary>Every way to give more variables agents that no variable has yet.</summary>
    public IEnumerable<int[]> Extend(int[] placement, IReadOnlyList<int> variables, int placed = 0)
    {
        if (placed == variables.Count)
            return [placement];
        int variable = variables[placed];
        return FreeAgents(placement, sentence.VariableAt(variable).Template)
            .SelectMany(agent => Extend(With(placement, variable, agent), variables, placed + 1));
    }

    IEnumerable<int> FreeAgents(int[] placement, int template)
    {
        var taken = placement.Where((_, variable) => sentence.VariableAt(variable).Template == template);
        return Enumerable.Range(0, population.Agents[template]).Except(taken);
    }

    static int[] With(int[] placement, int variable, int agent)
    {
        int[] longer = [.. placement];
        longer[variable] = agent;
        return longer;
    }
}

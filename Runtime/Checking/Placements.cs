using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;

namespace PiisDsl.Checking;

/// <summary>The ways to give a sentence's variables their agents. Without a topology agents are interchangeable, and one way will do.</summary>
internal static class Placements
{
    public static IEnumerable<Sentence> Of(Sentence sentence, Population population) =>
        population.Shape.Templates.FindIndex(template => template.Arrangement != Arrangement.None) < 0
            ? new[] { sentence }
            : Extend(sentence, population, []).Select(variables => sentence with { Variables = variables });

    static IEnumerable<Variable[]> Extend(Sentence sentence, Population population, Variable[] placed)
    {
        if (placed.Length == sentence.Variables.Count)
            return [placed];
        var next = sentence.Variables[placed.Length];
        bool isOrdered = population.Shape.Templates[next.Template].Arrangement != Arrangement.None;
        return from agent in isOrdered ? Enumerable.Range(0, population.Agents[next.Template]) : [next.Agent]
               where !Array.Exists(placed, other => other.Template == next.Template && other.Agent == agent)
               from variables in Extend(sentence, population, [.. placed, next with { Agent = agent }])
               select variables;
    }
}

using System.Collections.Immutable;
using System.Text.RegularExpressions;
using static PiisDsl.Tests.Reference.Expression;

namespace PiisDsl.Tests.Reference;

/// <summary>Puts agents in the place of variables, written "#2", and spells out quantifiers.</summary>
internal static class Instantiation
{
    /// <summary>A part of a claim, for each assignment of agents to the claim's variables that must be tried.</summary>
    public static IEnumerable<Expression> Instances(this ISystem system, Claim claim, Expression part)
    {
        var assignments = Assignments(system, claim.Variables, ImmutableDictionary<string, int>.Empty);
        return assignments.Take(system.IsSymmetric ? 1 : int.MaxValue).Select(assignment => Instance(system, part, assignment));
    }

    static IEnumerable<ImmutableDictionary<string, int>> Assignments(
        ISystem system, IEnumerable<(string Name, string? Template)> variables, ImmutableDictionary<string, int> outer)
    {
        IEnumerable<ImmutableDictionary<string, int>> assignments = [outer];
        foreach (var (name, template) in variables)
        {
            assignments = from earlier in assignments
                          from agent in system.AgentsOf(template).Except(earlier.Values)
                          select earlier.Add(name, agent);
        }

        return assignments;
    }

    static Expression Instance(ISystem system, Expression formula, ImmutableDictionary<string, int> agents)
    {
        return formula switch
        {
            Compare compare => new Compare(Term(compare.Left), compare.Operator, Term(compare.Right)),
            Stuck => formula,
            Not not => new Not(Of(not.Body)),
            And and => new And(Of(and.Left), Of(and.Right)),
            Until until => new Until(Of(until.Left), Of(until.Right)),
            OnAllPaths all => new OnAllPaths(Of(all.Body)),
            Known known => new Known(Term(known.Variable), Of(known.Body)),
            CommonlyKnown common => new CommonlyKnown(Of(common.Body)),
            ForEvery every => Assignments(system, every.Variables, agents)
                .Aggregate(True, (others, assignment) => new And(others, Instance(system, every.Body, assignment))),
            _ => throw new FormatException($"Unknown {formula}"),
        };

        Expression Of(Expression part) => Instance(system, part, agents);

        string Term(string text) =>
            Regex.Replace(text, @"(?<![\w.])\w+", name => agents.TryGetValue(name.Value, out int agent) ? $"#{agent}" : name.Value);
    }
}

using System.Globalization;
using static PiisDsl.Tests.Reference.Expression;

namespace PiisDsl.Tests.Reference;

/// <summary>Finds the nodes of a graph where a state formula is true. Variables stand for the first agents of their templates.</summary>
internal sealed class Labeller
{
    readonly TableComponent[] members;
    readonly StateGraph graph;
    readonly bool fair;
    readonly Dictionary<string, int> memberOf = [];

    public Labeller(ReferenceSystem system, StateGraph graph, Claim claim, bool fair)
    {
        (members, this.graph, this.fair) = (system.Rules.Members, graph, fair);
        memberOf["env"] = system.Sizes.Sum();
        foreach (var (name, template) in claim.Variables)
        {
            memberOf[name] = Enumerable.Range(0, members.Length)
                .First(member => Claim.IsOf(template, members[member]) && !memberOf.ContainsValue(member));
        }
    }

    /// <param name="wanted">The value of the formula that helps the whole claim to hold. Atoms take it in an unknown future.</param>
    public bool[] Label(Expression formula, bool wanted = true) => formula switch
    {
        Compare compare => LabelComparison(compare, wanted),
        Not not => [.. Label(not.Body, !wanted).Select(value => !value)],
        And and => [.. Label(and.Left, wanted).Zip(Label(and.Right, wanted), (left, right) => left && right)],
        Known known => LabelKnowledge(memberOf[known.Variable], Label(known.Body, wanted)),
        OnAllPaths all => new PathChecker(graph, fair, Label).OnAllPaths(all.Body, wanted),
        _ => throw new FormatException("A path formula stands outside A."),
    };

    static bool Holds(int? left, string relation, int? right) => relation switch
    {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    };

    bool[] LabelComparison(Compare compare, bool wanted)
    {
        var (left, right) = (Term(compare.Left), Term(compare.Right));
        return [.. graph.States.Select(node => node is { } state ? Holds(left(state), compare.Operator, right(state)) : wanted)];
    }

    bool[] LabelKnowledge(int observer, bool[] fact)
    {
        var doubting = graph.States.Where((_, node) => !fact[node]).Select(state => state?[observer]).ToHashSet();
        return [.. graph.States.Select(state => !doubting.Contains(state?[observer]))];
    }

    Func<GlobalState, int?> Term(string text)
    {
        if (text.Split('.') is [var variable, var name])
        {
            int member = memberOf[variable];
            int?[] values = members[member].Propositions.Single(proposition => proposition.Name == name).Values;
            return state => values[state[member]];
        }

        int? constant = text switch { "true" => 1, "false" => 0, "null" => null, _ => int.Parse(text, CultureInfo.InvariantCulture) };
        return _ => constant;
    }
}

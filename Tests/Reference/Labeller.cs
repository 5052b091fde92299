using System.Globalization;
using static PiisDsl.Tests.Reference.Expression;

namespace PiisDsl.Tests.Reference;

/// <summary>Finds the nodes of a system where an <see cref="Instantiation">instance</see> of a state formula is true.</summary>
internal class Labeller(ISystem system, bool fair)
{
    readonly int[] nodes = [.. Enumerable.Range(0, system.Graph.Count)];

    /// <summary>Whether a formula is true in every initial state, whichever agents its variables stand for.</summary>
    public bool Satisfies(string formula)
    {
        var claim = ClaimParser.Parse(formula);
        var labels = system.Instances(claim, claim.Body).Select(instance => Label(instance));
        return labels.All(holds => system.Graph.Initial.All(node => holds[node]));
    }

    /// <param name="wanted">The value of the formula that helps the whole claim to hold.</param>
    public virtual bool[] Label(Expression formula, bool wanted = true) => formula switch
    {
        Compare compare => LabelComparison(compare),
        Stuck => [.. nodes.Select(system.IsDeadlock)],
        Not not => [.. Label(not.Body, !wanted).Select(value => !value)],
        And and => [.. Label(and.Left, wanted).Zip(Label(and.Right, wanted), (left, right) => left && right)],
        Known known => LabelKnowledge(Number(known.Variable), Label(known.Body, wanted)),
        CommonlyKnown common => LabelCommonKnowledge(Label(common.Body, wanted)),
        OnAllPaths all => new PathChecker(system.Graph, fair, Label).OnAllPaths(all.Body, wanted),
        _ => throw new FormatException("A path formula stands outside A."),
    };

    static int Number(string agent) => int.Parse(agent[1..], CultureInfo.InvariantCulture);

    static bool Holds(long? left, string relation, long? right) => relation switch
    {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    };

    bool[] LabelComparison(Compare compare)
    {
        var (left, right) = (Term(compare.Left), Term(compare.Right));
        return [.. nodes.Select(node => Holds(left(node), compare.Operator, right(node)))];
    }

    bool[] LabelKnowledge(int observer, bool[] fact)
    {
        var doubting = nodes.Where(node => !fact[node]).Select(node => system.Seen(node, observer)).ToHashSet();
        return [.. nodes.Select(node => !doubting.Contains(system.Seen(node, observer)))];
    }

    bool[] LabelCommonKnowledge(bool[] fact)
    {
        while (true)
        {
            bool[] deeper = system.AgentsOf(null).Aggregate(fact, (known, agent) => LabelKnowledge(agent, known));
            if (deeper.SequenceEqual(fact))
                return fact;
            fact = deeper;
        }
    }

    Func<int, long?> Term(string text)
    {
        if (text.Split('.', 2) is [var owner and ("env" or ['#', ..]), var member])
        {
            int? agent = owner == "env" ? null : Number(owner);
            return node => system.Read(node, agent, member);
        }

        long? constant = text switch
        {
            "true" => 1,
            "false" => 0,
            "null" => null,
            ['#', ..] => Number(text),
            _ => long.TryParse(text, CultureInfo.InvariantCulture, out long number) ? number : system.Constant(text),
        };
        return _ => constant;
    }
}

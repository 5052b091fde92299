namespace PiisDsl.Language.Formulas;

internal static class FormulaWalk
{
    public static IReadOnlyList<Formula> Children(this Formula formula) => formula switch
    {
        Junction junction => junction.Operands,
        Temporal temporal => new[] { temporal.Left, temporal.Right },
        Unary unary => new[] { unary.Body },
        Constant or Literal or Deadlock => Array.Empty<Formula>(),
        _ => throw formula.Unexpected(),
    };

    /// <summary>The variables that a node itself names, as indices for <see cref="Sentence.VariableAt"/>.</summary>
    public static int[] NamedVariables(this Formula node) => node switch
    {
        Literal { Atom: var atom } =>
            Array.FindAll(
                [.. VariablesOf(atom.Left), .. VariablesOf(atom.Right ?? atom.Left)], variable => variable != Reading.Environment),
        Knows knows => [knows.Variable],
        Constant or Deadlock or Junction or Temporal or AllPaths or CommonKnowledge or Negation or Quantifier => [],
        _ => throw node.Unexpected(),
    };

    /// <summary>What a walk throws on a node that it has no case for.</summary>
    public static NotSupportedException Unexpected(this Formula formula) => new($"Unexpected {formula.GetType().Name} in a formula.");

    /// <summary>Every node once, parents first. It does not go below a node that <paramref name="isLeaf"/> accepts.</summary>
    public static List<Formula> Nodes(this Formula root, Predicate<Formula>? isLeaf = null)
    {
        var nodes = new List<Formula> { root };
        var seen = new HashSet<Formula> { root };
        for (int index = 0; index < nodes.Count; index++)
        {
            if (isLeaf?.Invoke(nodes[index]) != true)
                nodes.AddRange(nodes[index].Children().Where(seen.Add));
        }

        return nodes;
    }

    /// <summary>Every use of a proposition in a sentence. Where there is no sentence, there are none.</summary>
    public static List<Reading> Readings(this Sentence? sentence) => sentence?.Body.Readings() ?? [];

    /// <summary>Every use of a proposition. An agent as a value is none.</summary>
    public static List<Reading> Readings(this Formula root) => [.. root.Sides().Where(side => side.Proposition != Reading.Itself)];

    /// <summary>The sides of all comparisons, except for constants.</summary>
    public static IEnumerable<Reading> Sides(this Formula root) =>
        root.Nodes().OfType<Literal>().SelectMany(literal => new[] { literal.Atom.Left, literal.Atom.Right }).OfType<Reading>();

    static int[] VariablesOf(Reading reading) => [reading.Variable, .. reading.Keys.Select(key => key.Variable).OfType<int>()];
}

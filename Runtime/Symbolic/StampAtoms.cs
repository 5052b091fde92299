using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Tables;

namespace PiisDsl.Symbolic;

/// <summary>Says that one named integer exceeds another by no more than a limit.</summary>
internal sealed record Bound(int Left, int Right, long Limit)
{
    public Bound Negated => new(Right, Left, -Limit - 1);
}

/// <summary>
/// Gives each comparison of stamps a variable, above all state. The diagrams know nothing of how these atoms bear on each other, so they
/// also hold combinations that no numbers have.
/// </summary>
internal sealed class StampAtoms
{
    /// <summary>To be reserved in the variable order.</summary>
    public const int Levels = 1 << 13;

    const int FirstOracle = 1 << 29;

    // Each value of an offset takes atoms of its own.
    const int MostOffsets = 64;
    const int WidestLimit = 56;

    static readonly ConditionalWeakTable<BddManager, StampAtoms> ByManager = [];

    readonly BddManager bdd;
    readonly Dictionary<Bound, int> levels = [];
    readonly List<Bound?> bounds = [];
    bool areOracles;

    StampAtoms(BddManager bdd) => this.bdd = bdd;

    public Diagram Cube => bdd.Cube([.. Enumerable.Range(0, bounds.Count).Select(LevelOf)]);

    public static StampAtoms Of(BddManager bdd) => ByManager.GetValue(bdd, manager => new StampAtoms(manager));

    /// <summary>
    /// For a model with intervals, whose named integers are never negative. Its atoms lie below all state, as oracles.
    /// </summary>
    public static void MakeOracles(BddManager bdd) => Of(bdd).areOracles = true;

    public static Diagram OraclesOf(BddManager bdd) =>
        ByManager.TryGetValue(bdd, out var atoms) && atoms.areOracles ? atoms.Cube : bdd.True;

    /// <summary>False where only a formula's constant can make a word that wide.</summary>
    public static bool AreUsedBy(BddManager bdd) => ByManager.TryGetValue(bdd, out _);

    /// <summary>What the atom at a level says. Null for one that stands for something unknown.</summary>
    public Bound? At(int level) => bounds[level / 2];

    /// <summary>A set depends on some bound on a named integer.</summary>
    public bool Mentions(Diagram set, int name)
    {
        bool[] support = bdd.Support(set, 2 * bounds.Count);
        return levels.Any(atom => support[atom.Value] && (atom.Key.Left == name || atom.Key.Right == name));
    }

    public Word AnyNumber(int bits) => Word.Unsigned(bdd, [.. Enumerable.Range(0, bits).Select(_ => NewAtom(null))]);

    /// <inheritdoc cref="Word.Compare"/>
    public Diagram Compare(Relation relation, Word left, Word right)
    {
        var areNumbers = !left.IsNull - right.IsNull;
        return relation switch
        {
            Relation.Equal => (left.IsNull & right.IsNull) | (areNumbers & IsAtMost(left, right) & IsAtMost(right, left)),
            Relation.NotEqual => !Compare(Relation.Equal, left, right),
            Relation.Less => areNumbers - IsAtMost(right, left),
            Relation.LessOrEqual => areNumbers & IsAtMost(left, right),
            Relation.Greater => areNumbers - IsAtMost(left, right),
            Relation.GreaterOrEqual => areNumbers & IsAtMost(right, left),
            _ => throw new ArgumentOutOfRangeException(nameof(relation)),
        };
    }

    public Diagram Holds(Bound bound)
    {
        if (bound.Left == bound.Right)
            return bound.Limit >= 0 ? bdd.True : bdd.False;
        if (bound.Left > bound.Right)
            return !Holds(bound.Negated);
        if (areOracles && bound is { Left: 0, Limit: >= 0 })
            return bdd.True;
        return levels.TryGetValue(bound, out int level) ? bdd.Variable(level) : NewAtom(bound);
    }

    Diagram IsAtMost(Word left, Word right)
    {
        var slack = Circuits.Subtract(Stamp.OffsetOf(right), Stamp.OffsetOf(left));
        var holds = bdd.False;
        foreach (var (first, whereFirst) in Stamp.OriginsOf(left))
        {
            foreach (var (second, whereSecond) in Stamp.OriginsOf(right))
            {
                if ((whereFirst & whereSecond) is { IsEmpty: false } both)
                    holds |= both & IsAtMost(first.Minus(second), slack.Map(bit => bit & both), both);
            }
        }

        return holds;
    }

    Diagram IsAtMost(Origin difference, Word slack, Diagram within)
    {
        if (difference == Origin.None)
            return !slack.IsNegative;
        if (difference.IsUnknown || slack.Width > WidestLimit || HasManyValues(slack, within))
            return NewAtom(null);
        var (left, right) = (difference.Positive, difference.Negative);
        return bdd.Union(slack.Cases(within), limit => limit.When & Holds(new Bound(left, right, limit.Value)));
    }

    static bool HasManyValues(Word word, Diagram within)
    {
        List<Diagram> parts = [within];
        for (int bit = 0; bit < word.Width && parts.Count <= MostOffsets; bit++)
            parts = [.. parts.SelectMany(part => new[] { part & word[bit], part - word[bit] }).Where(part => !part.IsEmpty)];
        return parts.Count > MostOffsets;
    }

    int LevelOf(int atom) => (areOracles ? FirstOracle : 0) + (2 * atom);

    Diagram NewAtom(Bound? bound)
    {
        int level = LevelOf(bounds.Count);
        if (level >= Levels && !areOracles)
            throw new GaveUpException("the integers are compared in too many ways");
        bounds.Add(bound);
        if (bound is not null)
            levels[bound] = level;
        return bdd.Variable(level);
    }
}

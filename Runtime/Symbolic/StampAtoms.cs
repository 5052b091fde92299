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
    public const int Levels = 1 << 14;

    // Each value of an offset takes atoms of its own.
    const int MostOffsets = 64;
    const int WidestLimit = 56;

    static readonly ConditionalWeakTable<BddManager, StampAtoms> ByManager = [];

    readonly BddManager bdd;
    readonly Dictionary<Bound, int> levels = [];
    readonly List<Bound?> bounds = [];

    StampAtoms(BddManager bdd) => this.bdd = bdd;

    public Diagram Cube => bdd.Cube([.. Enumerable.Range(0, bounds.Count).Select(atom => 2 * atom)]);

    public static StampAtoms Of(BddManager bdd) => ByManager.GetValue(bdd, manager => new StampAtoms(manager));

    /// <summary>False where only a formula's constant can make a word that wide.</summary>
    public static bool AreUsedBy(BddManager bdd) => ByManager.TryGetValue(bdd, out _);

    /// <summary>What the atom at a level says. Null for one that stands for something unknown.</summary>
    public Bound? At(int level) => bounds[level / 2];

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
        if (difference == Origin.Unknown || slack.Width > WidestLimit || HasManyValues(slack, within))
            return NewAtom(null);
        var (left, right) = difference;
        return bdd.Union(slack.Cases(within), limit => limit.When & Holds(new Bound(left, right, limit.Value)));
    }

    static bool HasManyValues(Word word, Diagram within)
    {
        List<Diagram> parts = [within];
        for (int bit = 0; bit < word.Width && parts.Count <= MostOffsets; bit++)
            parts = [.. parts.SelectMany(part => new[] { part & word[bit], part - word[bit] }).Where(part => !part.IsEmpty)];
        return parts.Count > MostOffsets;
    }

    Diagram NewAtom(Bound? bound)
    {
        int level = 2 * bounds.Count;
        if (level >= Levels)
            throw new GaveUpException("the integers are compared in too many ways");
        bounds.Add(bound);
        if (bound is not null)
            levels[bound] = level;
        return bdd.Variable(level);
    }
}

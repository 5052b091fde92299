using PiisDsl.Bdd;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>
/// Some bounds on differences with all that follows from them, as a matrix of shortest paths (Dill). It never changes once it is made.
/// </summary>
internal sealed class Zone
{
    static readonly Zone Everything = new([], []);

    readonly long?[] limits;

    Zone(int[] names, long?[] limits) => (Names, this.limits) = (names, limits);

    /// <summary>The integers of which it says something.</summary>
    public int[] Names { get; }

    /// <summary>By how much one of <see cref="Names"/> can exceed another; null if by any amount.</summary>
    public long? this[int left, int right] => limits[(left * Names.Length) + right];

    /// <summary>Shows what is left of a set in each zone that some integers meet, until the visitor says false.</summary>
    public static bool ForEach(Diagram set, Func<Diagram, Zone, bool> visit)
    {
        var bdd = set.Manager;
        var atoms = StampAtoms.Of(bdd);
        bool[] assignment = new bool[StampAtoms.Levels];
        return Descend(set, Everything);

        bool Descend(Diagram rest, Zone? zone)
        {
            if (zone is null || rest.IsEmpty)
                return true;
            int level = bdd.TopLevel(rest);
            if (level >= StampAtoms.Levels)
                return visit(rest, zone);
            for (int name = 0; name < zone.Names.Length; name++)
                bdd.CountStep();
            var (whenFalse, whenTrue) = (Branch(rest, level, false), Branch(rest, level, true));
            return atoms.At(level) is { } bound
                ? Descend(whenFalse, zone.With(bound.Negated)) && Descend(whenTrue, zone.With(bound))
                : Descend(whenFalse | whenTrue, zone);
        }

        Diagram Branch(Diagram rest, int level, bool value)
        {
            assignment[level] = value;
            return bdd.Descend(rest, assignment, level + 1);
        }
    }

    /// <summary>Null if no integers meet all of the bounds.</summary>
    Zone? With(Bound bound)
    {
        var zone = Naming(bound.Left).Naming(bound.Right);
        int left = Array.IndexOf(zone.Names, bound.Left), right = Array.IndexOf(zone.Names, bound.Right), count = zone.Names.Length;
        if (zone[right, left] + bound.Limit < 0)
            return null;
        if (zone[left, right] <= bound.Limit)
            return zone;

        long?[] tighter = [.. zone.limits];
        for (int from = 0; from < count; from++)
        {
            for (int to = 0; to < count; to++)
            {
                if (zone[from, left] + bound.Limit + zone[right, to] is { } through && !(zone[from, to] <= through))
                    tighter[(from * count) + to] = through;
            }
        }

        return new Zone(zone.Names, tighter);
    }

    Zone Naming(int name)
    {
        if (Array.IndexOf(Names, name) >= 0)
            return this;
        int count = Names.Length + 1;
        var larger = new long?[count * count];
        for (int row = 0; row < Names.Length; row++)
            Array.Copy(limits, row * Names.Length, larger, row * count, Names.Length);
        larger[^1] = 0;
        return new Zone([.. Names, name], larger);
    }
}

using PiisDsl.Bdd;

namespace PiisDsl.Lemmas;

/// <summary>Guesses why a cube of views is unreachable: the fewest of its constraints that no sample and no initial view meets.</summary>
internal sealed class Guesser(CubeSpace view, Samples samples, Diagram initial)
{
    // Beyond this size there are too many subsets to try them all.
    const int MostExhaustive = 4;

    readonly List<Cube> refuted = [];
    readonly ulong[] masks = new ulong[view.Count];
    readonly List<Embedding> symmetries = Embedding.All(view, view.Layout);

    /// <summary>Takes note of a guess that could not be proved, and with it of every weaker one.</summary>
    public void Forbid(Cube guess)
    {
        foreach (var symmetry in symmetries)
        {
            symmetry.Project(guess, view, masks);
            refuted.Add(new Cube(ConstraintsIn(masks)));
        }
    }

    /// <summary>The constraints of a projection, which is a mask for each slot.</summary>
    public Constraint[] ConstraintsIn(ulong[] projection)
    {
        var constraints = new Constraint[projection.Length];
        int count = 0;
        for (int slot = 0; slot < projection.Length; slot++)
        {
            ulong values = view.ValuesOf(slot);
            if ((projection[slot] & values) != values)
                constraints[count++] = new Constraint(slot, projection[slot] & values);
        }

        return constraints[..count];
    }

    /// <param name="projections">What the cube says of each view that can be picked from it.</param>
    /// <returns>Null if each of them is reachable, or could not be shown to be unreachable.</returns>
    public Cube? Guess(List<Constraint[]> projections)
    {
        var unseen = projections.FindAll(IsPlausible);
        for (int size = 1; size <= MostExhaustive; size++)
        {
            foreach (var constraints in unseen)
            {
                if (new Subsets(this, samples, constraints, size).FindPlausible() is { } found)
                    return new Cube(found);
            }
        }

        return unseen.Count == 0 ? null : new Cube(unseen.Select(Shrink).MinBy(constraints => constraints.Length)!);
    }

    public bool IsPlausible(Constraint[] constraints) => !samples.Meet(new Cube(constraints)) && IsUnrefuted(constraints);

    bool IsUnrefuted(Constraint[] constraints)
    {
        var guess = new Cube(constraints);
        foreach (var failed in refuted)
        {
            failed.Spread(masks);
            if (guess.Includes(masks))
                return false;
        }

        return !view.Meets(guess, initial);
    }

    Constraint[] Shrink(Constraint[] constraints)
    {
        for (int index = constraints.Length - 1; index >= 0; index--)
        {
            Constraint[] fewer = [.. constraints[..index], .. constraints[(index + 1)..]];
            constraints = IsPlausible(fewer) ? fewer : constraints;
        }

        return constraints;
    }

    /// <summary>The subsets of one size.</summary>
    sealed class Subsets(Guesser guesser, Samples samples, Constraint[] all, int size)
    {
        readonly SampleColumn[][] columns = Array.ConvertAll(all, samples.ColumnsOf);
        readonly Constraint[] chosen = new Constraint[size];
        readonly SampleColumn[][] chosenColumns = new SampleColumn[size][];

        public Constraint[]? FindPlausible(int count = 0, int first = 0)
        {
            if (count == size)
                return !samples.Meet(chosenColumns) && guesser.IsUnrefuted(chosen) ? chosen : null;
            for (int index = first; index < all.Length; index++)
            {
                chosen[count] = all[index];
                chosenColumns[count] = columns[index];
                if (FindPlausible(count + 1, index + 1) is { } found)
                    return found;
            }

            return null;
        }
    }
}

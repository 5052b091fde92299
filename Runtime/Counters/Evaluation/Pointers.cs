using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>
/// Says whom references name during a step. In a group, a reference is as in a local state. In an individual it is the place of another
/// individual, or else a pointer, which stands for one agent throughout the step. Who that is, is guessed when it first matters. A pointer
/// stays in the field for which it was made, and in registers.
/// </summary>
/// <param name="original">Those of the state that is being copied.</param>
internal sealed class Pointers(Partition places, Pointers? original)
{
    const long FirstPointer = -3;
    const int MostPointers = 64;

    // Copies share the array.
    Pointer[] pointers = original?.pointers ?? [];

    int Pinned => places.Abstraction.Pinned.Length;

    /// <summary>Any one agent of a place that is not empty, as an individual. Shape analysis calls this materialization.</summary>
    public int Materialize(int place)
    {
        if (!places[place].IsIndividual)
            Sharpen(place = places.TakeOne(place));
        return place;
    }

    /// <summary>Gives an individual, whose values are those of a local state, a new pointer for each reference to somebody.</summary>
    public void Sharpen(int place)
    {
        ref var member = ref places[place];
        foreach (int field in places.Abstraction.References[member.Component])
        {
            if (member.Values[field] is not (Abstraction.Holder or Abstraction.Somebody))
                continue;
            bool isHolder = member.Values[field] == Abstraction.Holder;
            member.Values = [.. member.Values];
            member.Values[field] = isHolder ? place : FirstPointer - pointers.Length;
            if (!isHolder)
                pointers = [.. pointers, new Pointer(places.Abstraction.Targets[member.Component][field], [place])];
        }
    }

    /// <summary>The reverse: an individual's values as a local state has them, with only some first places told apart.</summary>
    public long?[] Blur(int place, int knownPlaces)
    {
        int[] references = places.Abstraction.References[places[place].Component];
        long?[] values = references.Length == 0 ? places[place].Values : [.. places[place].Values];
        foreach (int field in references)
            values[field] = Blur(values[field], place, knownPlaces);
        return values;
    }

    public long? Blur(long? reference, int holder, int knownPlaces) => Resolve(reference) switch
    {
        null => null,
        Abstraction.Environment => Abstraction.Environment,
        var place when place == holder => Abstraction.Holder,
        var place when place >= 0 && place < knownPlaces => place,
        _ => Abstraction.Somebody,
    };

    /// <summary>The individual that a reference names. It is <see cref="Partition.Nobody"/> for null, and in a contradiction.</summary>
    public int Follow(long? reference)
    {
        if (Resolve(reference) is not { } agent)
            return Partition.Nobody;
        if (agent >= 0)
            return (int)agent;
        if (pointers.Length > MostPointers)
            throw new GaveUpException("a step follows a long chain of references");

        var pointer = pointers[FirstPointer - agent];
        var candidates = places.Occupied(pointer.Templates, pointer.Excluded).FindAll(place => place >= Pinned);
        places.IsContradictory |= candidates.Count == 0;
        if (candidates.Count == 0)
            return Partition.Nobody;
        int target = Materialize(candidates[places.Chooser.Guess(candidates.Count)]);
        Replace(agent, pointer with { Target = target });
        return target;
    }

    /// <summary>Finds out or guesses whether two references of individuals or registers are equal.</summary>
    public bool AreSame(long? left, long? right)
    {
        if (Resolve(left) is not { } first || Resolve(right) is not { } second)
            return left == right;
        if (first == second || (first >= 0 && second >= 0))
            return first == second;
        int place = Follow(Math.Max(first, second));
        return place != Partition.Nobody && PointsTo(Math.Min(first, second), place);
    }

    /// <summary>The same without a guess. Two references to somebody look alike, but need not name one agent.</summary>
    public bool AreSurelySame(long? left, long? right) => Resolve(left) == Resolve(right) && left != Abstraction.Somebody;

    /// <summary>The place for which a pointer stands, if that has been guessed. Any other reference stays as it is.</summary>
    public long? Resolve(long? reference) =>
        reference <= FirstPointer && pointers[FirstPointer - reference.Value].Target is { } target ? target : reference;

    bool PointsTo(long reference, int place)
    {
        var pointer = pointers[FirstPointer - reference];
        if (place < Pinned || !pointer.Templates.Contains(places[place].Component) || pointer.Excluded.Contains(place))
            return false;
        bool isTarget = places.Chooser.Guess(2) == 0;
        Replace(reference, isTarget ? pointer with { Target = place } : pointer with { Excluded = [.. pointer.Excluded, place] });
        return isTarget;
    }

    void Replace(long reference, Pointer pointer)
    {
        pointers = [.. pointers];
        pointers[FirstPointer - reference] = pointer;
    }

    /// <param name="Excluded">The individuals that it is known not to name.</param>
    sealed record Pointer(int[] Templates, int[] Excluded, int? Target = null);
}

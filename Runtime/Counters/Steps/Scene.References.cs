using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>
/// In a group, a reference is as in a local state. In a seat it is another seat or a pointer, which stands for one agent throughout the
/// step. Who that is, is guessed when it first matters. A pointer stays in the field for which it was made, and in registers.
/// </summary>
internal sealed partial class Scene
{
    const long FirstPointer = -3;
    const int MostPointers = 64;

    Pointer[] pointers = [];

    /// <summary>The seat that a reference points to. It is <see cref="Nobody"/> for null, and in a contradictory scene.</summary>
    public int Follow(long? reference)
    {
        if (Resolve(reference) is not { } agent)
            return Nobody;
        if (agent >= 0)
            return (int)agent;
        if (pointers.Length > MostPointers)
            throw new GaveUpException("a step follows a long chain of references");

        var pointer = pointers[FirstPointer - agent];
        var candidates = Occupied(abstraction.TemplatesOf(pointer.Domain), pointer.Excluded);
        candidates.RemoveAll(place => place < abstraction.Pinned.Length);
        IsContradictory |= candidates.Count == 0;
        if (candidates.Count == 0)
            return Nobody;
        int seat = Seat(candidates[chooser.Guess(candidates.Count)]);
        Replace(agent, pointer with { Target = seat });
        return seat;
    }

    public bool AreSame(long? left, long? right)
    {
        if (Resolve(left) is not { } first || Resolve(right) is not { } second)
            return left == right;
        if (first == second || (first >= 0 && second >= 0))
            return first == second;
        int seat = Follow(Math.Max(first, second));
        return seat != Nobody && PointsTo(Math.Min(first, second), seat);
    }

    /// <summary>The values of a seat as a local state has them, with only some first places told apart.</summary>
    public long?[] Blur(int seat, int knownPlaces)
    {
        int[] references = abstraction.References[ComponentOf(seat)];
        long?[] values = references.Length == 0 ? ValuesOf(seat) : [.. ValuesOf(seat)];
        foreach (int field in references)
            values[field] = Blur(values[field], seat, knownPlaces);
        return values;
    }

    public long? Blur(long? reference, int holder, int knownPlaces) => Resolve(reference) switch
    {
        null => null,
        Abstraction.Environment => Abstraction.Environment,
        var seat when seat == holder => Abstraction.Holder,
        var seat when seat >= 0 && seat < knownPlaces => seat,
        _ => Abstraction.Somebody,
    };

    long? Resolve(long? reference) =>
        reference <= FirstPointer && pointers[FirstPointer - reference.Value].Target is { } target ? target : reference;

    bool PointsTo(long reference, int seat)
    {
        var pointer = pointers[FirstPointer - reference];
        bool fits = abstraction.TemplatesOf(pointer.Domain).Contains(ComponentOf(seat));
        if (seat < abstraction.Pinned.Length || !fits || pointer.Excluded.Contains(seat))
            return false;
        bool isTarget = chooser.Guess(2) == 0;
        Replace(reference, isTarget ? pointer with { Target = seat } : pointer with { Excluded = [.. pointer.Excluded, seat] });
        return isTarget;
    }

    // Copies of the scene share the array.
    void Replace(long reference, Pointer pointer)
    {
        pointers = [.. pointers];
        pointers[FirstPointer - reference] = pointer;
    }

    void MakeSeat(int place)
    {
        ref var seat = ref places[place];
        seat.IsSeat = true;
        foreach (int field in abstraction.References[seat.Component])
        {
            if (seat.Values[field] is not (Abstraction.Holder or Abstraction.Somebody))
                continue;
            bool isHolder = seat.Values[field] == Abstraction.Holder;
            seat.Values = [.. seat.Values];
            seat.Values[field] = isHolder ? place : FirstPointer - pointers.Length;
            if (!isHolder)
                pointers = [.. pointers, new Pointer((ReferenceDomain)ShapeOf(place).Fields[field].Domain, [place])];
        }
    }

    /// <param name="Excluded">The seats that it is known not to point to.</param>
    sealed record Pointer(ReferenceDomain Domain, int[] Excluded, int? Target = null);
}

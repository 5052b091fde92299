using System.Runtime.InteropServices;

namespace PiisDsl.Counters;

/// <summary>The end of a step, where the seated agents go back into groups.</summary>
internal sealed partial class Scene
{
    /// <summary>Guesses the counts that are still open.</summary>
    public void SettleCounts()
    {
        for (int place = 0; place < Places; place++)
            CountOf(place);
    }

    /// <param name="destinations">By place, where its agents are in the census, or <see cref="Nobody"/> if it has none.</param>
    public Census TakeCensus(out int[] destinations)
    {
        int[] ranks = RankIndividuals(out int individuals);
        int[] localOfPlace = new int[Places];
        for (int place = 0; place < Places; place++)
            localOfPlace[place] = CountOf(place) == 0 ? Unnumbered : Number(place, ranks);

        int[] locals = Arrange(localOfPlace, ranks, individuals);
        int[] counts = new int[locals.Length];
        destinations = ranks;
        for (int place = 0; place < Places; place++)
        {
            if (CountOf(place) == 0)
                continue;
            if (ranks[place] == Nobody)
                destinations[place] = Array.IndexOf(locals, localOfPlace[place], individuals);
            if (abstraction.Precision.KnowsLoneAgents && (counts[destinations[place]] > 0 || !IsSeat(place)))
                abstraction.Crowd.Add(localOfPlace[place]);
            counts[destinations[place]] = abstraction.Precision.Add(counts[destinations[place]], CountOf(place));
        }

        if (abstraction.Precision.IsVague)
            Array.Fill(counts, 1);
        var census = new Census(locals, counts, individuals, []);
        return constraints.Length == 0 ? census : census.Knowing(CarryFacts(destinations, census));
    }

    /// <summary>The local states of the individuals, and then those of the groups in ascending order.</summary>
    int[] Arrange(int[] localOfPlace, int[] ranks, int individuals)
    {
        var locals = new List<int>(Places);
        CollectionsMarshal.SetCount(locals, individuals);
        for (int place = 0; place < Places; place++)
        {
            int local = localOfPlace[place];
            if (local == Unnumbered)
                continue;
            if (ranks[place] != Nobody)
                locals[ranks[place]] = local;
            else if (abstraction.Precision.IsVague)
                abstraction.Crowd.Add(local);
            else if (locals.BinarySearch(individuals, locals.Count - individuals, local, null) is < 0 and var missing)
                locals.Insert(~missing, local);
        }

        if (abstraction.Precision.IsVague)
            locals.AddRange(abstraction.Crowd);
        return [.. locals];
    }

    /// <summary>By place, its place as an individual, if it is pinned or a keeper refers to it.</summary>
    int[] RankIndividuals(out int individuals)
    {
        individuals = abstraction.Pinned.Length;
        int[] ranks = new int[Places];
        for (int place = 0; place < Places; place++)
            ranks[place] = place < individuals ? place : Nobody;
        foreach (int keeper in abstraction.Keepers)
        {
            foreach (int field in abstraction.References[ComponentOf(keeper)])
            {
                if (Resolve(ValuesOf(keeper)[field]) is >= 0 and long seat && ranks[seat] == Nobody)
                    ranks[seat] = individuals++;
            }
        }

        return ranks;
    }

    int Number(int place, int[] ranks)
    {
        int component = ComponentOf(place);
        int[] references = abstraction.References[component];
        if (references.Length == 0)
            return LocalOf(place) == Unnumbered ? abstraction.NumberOf(component, ValuesOf(place)) : LocalOf(place);

        // A vague group is part of every census, so it can refer only to individuals that all of them have.
        bool knowsPinnedOnly = abstraction.Precision.IsVague && ranks[place] == Nobody;
        long?[] values = IsSeat(place) ? Blur(place, Places) : [.. ValuesOf(place)];
        foreach (int field in references)
        {
            if (values[field] is >= 0 and long seat && seat >= abstraction.Pinned.Length)
                values[field] = ranks[seat] == Nobody || knowsPinnedOnly ? Abstraction.Somebody : ranks[seat];
        }

        return abstraction.NumberOf(component, values);
    }

    /// <summary>Forgetting a fact is always safe, and makes for fewer censuses.</summary>
    LinearForm[] CarryFacts(int[] destinations, Census target)
    {
        bool widens = abstraction.Precision.IsVague && target.DiffersInFactsAlone(source);
        var facts = new List<LinearForm>();
        foreach (var constraint in widens ? source.Facts : constraints)
        {
            // A small lower bound is left to the counts.
            var fact = Carry(constraint, destinations, target.Places, widens);
            if (fact.HasNegativeWeight || fact.Constant < -Math.Max(abstraction.Precision.Threshold, 1))
                facts.Add(fact);
        }

        return [.. facts];
    }

    /// <summary>Each agent takes its weight along, and where agents meet, all get the greatest. That can only raise the sum.</summary>
    /// <param name="widens">No place gets less than it had, so that the result is true before the step as well.</param>
    LinearForm Carry(LinearForm constraint, int[] destinations, int targets, bool widens)
    {
        long[] before = Widen(constraint).Weights;
        long[] after = new long[targets];
        Array.Fill(after, before.Min());
        if (widens)
            constraint.Weights.CopyTo(after, 0);
        for (int place = 0; place < Places; place++)
        {
            if (destinations[place] != Nobody)
                after[destinations[place]] = Math.Max(after[destinations[place]], before[place]);
        }

        return new LinearForm(after, constraint.Constant).Reduced();
    }
}

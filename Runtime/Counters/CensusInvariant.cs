using PiisDsl.Language.Models;
using PiisDsl.Validation;

namespace PiisDsl.Counters;

/// <summary>
/// The real states for which some census of a finished graph stands. It goes by what a census means, and shares no code with the steps that
/// found them, so that real runs can test those.
/// </summary>
internal sealed class CensusInvariant : IInvariant
{
    readonly Abstraction abstraction;
    readonly ILookup<string, Census> byOutline;

    public CensusInvariant(Abstraction abstraction, List<Census> censuses)
    {
        this.abstraction = abstraction;
        var locals = censuses.SelectMany(census => census.Locals).Distinct()
            .ToDictionary(local => local, local => OutlineOf(abstraction.ComponentOf(local), abstraction.ValuesOf(local)));
        byOutline = censuses.ToLookup(census => OutlineOf(Array.ConvertAll(census.Locals, local => locals[local])));
    }

    /// <summary>The agents that the formula names are the first of their templates.</summary>
    public bool Allows(Population population, long?[][] state)
    {
        int[] pinned = [.. abstraction.Pinned.Select((component, place) => place == Abstraction.Environment
            ? population.Environment ?? Partition.Nobody
            : population.MemberOf(component, place - Array.IndexOf(abstraction.Pinned, component)))];
        var members = pinned.Concat(Enumerable.Range(0, population.Count).Except(pinned));
        string outline = OutlineOf([.. members.Select(member =>
            member == Partition.Nobody ? OutlineOf(abstraction.Pinned[0], []) : OutlineOf(population.ComponentOf(member), state[member]))]);
        return byOutline[outline].Any(census => new Match(abstraction, census, population, state, [.. pinned]).Exists());
    }

    /// <summary>A local state without its references, which is the same in a real state and in each census that stands for it.</summary>
    string OutlineOf(int component, long?[] values) =>
        $"{component}:{string.Join(',', values.Where((_, field) => !abstraction.References[component].Contains(field)))}";

    /// <summary>Of a whole state: its pinned members, and the local states that are surely occupied by others.</summary>
    string OutlineOf(string[] locals)
    {
        int pinned = abstraction.Pinned.Length;
        var others = abstraction.Precision.IsVague ? [] : locals[pinned..].Distinct().Order(StringComparer.Ordinal).ToArray();
        return string.Join(' ', [.. locals[..pinned], .. others]);
    }

    /// <summary>Looks for a way to put the members of a real state into the places of one census.</summary>
    /// <param name="individuals">By place, its member. It starts with the pinned ones.</param>
    sealed class Match(Abstraction abstraction, Census census, Population population, long?[][] state, List<int> individuals)
    {
        readonly int[] sizes = [.. Enumerable.Range(0, census.Places).Select(place => place < census.Individuals ? 1 : 0)];

        public bool Exists()
        {
            foreach (int root in abstraction.Roots)
            {
                foreach (int field in abstraction.References[abstraction.Pinned[root]])
                {
                    bool namesNextIndividual = abstraction.ValuesOf(census.Locals[root])[field] == individuals.Count;
                    if (namesNextIndividual && state[individuals[root]][field] is { } agent)
                        individuals.Add((int)agent);
                }
            }

            if (individuals.Distinct().Count() != census.Individuals || individuals.Where((member, place) => !Fits(member, place)).Any())
                return false;

            // A reference to an individual may also show as one to somebody, so an agent can fit several groups.
            var groups = Enumerable.Range(census.Individuals, census.Places - census.Individuals);
            var options = Enumerable.Range(0, population.Count).Except(individuals)
                .Select(member => groups.Where(group => Fits(member, group)).ToArray());
            return Distribute([.. options.OrderBy(places => string.Join(' ', places), StringComparer.Ordinal)], agent: 0, least: 0);
        }

        /// <param name="least">Agents with the same options are interchangeable, so they take them in ascending order.</param>
        bool Distribute(int[][] options, int agent, int least)
        {
            if (agent == options.Length)
                return Enumerable.Range(0, census.Places).All(HasItsCount) && census.Facts.All(IsTrue);
            bool isNextAlike = agent + 1 < options.Length && options[agent].SequenceEqual(options[agent + 1]);
            foreach (int place in options[agent].Where(place => place >= least))
            {
                sizes[place]++;
                if (Distribute(options, agent + 1, isNextAlike ? place : 0))
                    return true;
                sizes[place]--;
            }

            return false;
        }

        bool HasItsCount(int place)
        {
            int surplus = sizes[place] - census.Counts[place];
            var precision = abstraction.Precision;
            bool fitsOpenCount = precision.IsVague || (surplus >= 0 && surplus % precision.Period == 0);
            return abstraction.IsOpen(census, place) ? fitsOpenCount : surplus == 0;
        }

        bool IsTrue(LinearForm fact) => fact.Constant + fact.Weights.Select((weight, place) => weight * sizes[place]).Sum() >= 0;

        bool Fits(int member, int place)
        {
            int component = abstraction.ComponentOf(census.Locals[place]);
            long?[] values = abstraction.ValuesOf(census.Locals[place]);
            return member == Partition.Nobody
                || (component == population.ComponentOf(member) && Enumerable.Range(0, values.Length).All(Agrees));

            bool Agrees(int field) => abstraction.References[component].Contains(field)
                ? Names(values[field], state[member][field], member)
                : values[field] == state[member][field];
        }

        bool Names(long? reference, long? agent, int holder) => reference switch
        {
            null => agent is null,
            Abstraction.Holder => agent == holder,
            Abstraction.Somebody =>
                agent is { } other && other != holder && !individuals.Take(abstraction.Pinned.Length).Contains((int)other),
            _ => agent == individuals[(int)reference],
        };
    }
}

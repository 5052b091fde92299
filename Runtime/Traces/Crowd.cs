namespace PiisDsl.Traces;

/// <summary>
/// Carries steps over to a system with more agents, in which the extra ones copy the last agent of their template. Where agents share
/// only sync actions, that keeps a run a run and a violation a violation.
/// </summary>
internal sealed class Crowd
{
    /// <summary>For each member of the small system, its copies and then itself in the large one.</summary>
    readonly int[][] counterparts;

    public Crowd(Roster small, Roster large) => counterparts = [.. Enumerable.Range(0, small.Count).Select(member =>
    {
        int component = small.ComponentIndexOf(member), number = small.NumberOf(member), self = large.MemberOf(component, number);
        int copies = member != small.Environment && number == small.Agents[component] - 1 ? large.Agents[component] - number - 1 : 0;
        return Enumerable.Range(self + 1, copies).Append(self).ToArray();
    })];

    /// <summary>The copies go first, so that whenever an original has moved, its copies are level with it.</summary>
    public IEnumerable<Move> Carry(Move move)
    {
        if (move.Initiator is not { } initiator)
        {
            var updates = move.Updates.SelectMany(update => counterparts[update.Member].Select(member => update with { Member = member }));
            return [move with { Updates = [.. updates.OrderBy(update => update.Member)] }];
        }

        return counterparts[initiator].Select(member =>
            move with { Initiator = member, Updates = [.. move.Updates.Select(update => update with { Member = member })] });
    }
}

using PiisDsl.Execution;
using PiisDsl.Language.Formulas;

namespace PiisDsl.Traces;

/// <summary>
/// Carries steps over to a system with more agents, in which the extra ones copy the last agent of their template. Where agents share
/// only sync actions, that keeps a run a run and a violation a violation.
/// </summary>
internal sealed class AgentCopies(Roster small, Roster large)
{
    /// <summary>For each member of the small system, its copies and then itself in the large one.</summary>
    readonly int[][] counterparts = [.. Enumerable.Range(0, small.Count).Select(member => CounterpartsOf(member, small, large))];

    /// <summary>
    /// Copies that have gone ahead of their original can rule out its other futures. That spoils a run only if an A must be violated in
    /// every state of a stretch.
    /// </summary>
    public static bool KeepViolationsOf(Sentence? sentence)
    {
        return sentence is null || sentence.Body.Nodes().TrueForAll(node => node switch
        {
            Until until => !NeedsFuture(until.Right),
            Release release => !NeedsFuture(release.Left),
            _ => true,
        });

        static bool NeedsFuture(Formula formula) => formula.Nodes(node => node is Knows).Exists(node => node is AllPaths);
    }

    /// <summary>Each copy starts as its original does.</summary>
    public Origin Carry(Origin origin)
    {
        var initial = origin.Initial.SelectMany((state, member) => counterparts[member].Select(_ => state));
        return new([.. origin.Opening.SelectMany(Carry)], [.. initial], []);
    }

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

    static int[] CounterpartsOf(int member, Roster small, Roster large)
    {
        int component = small.Population.ComponentOf(member), number = small.Population.NumberOf(member);
        int self = large.Population.MemberOf(component, number);
        bool isCopied = member != small.Environment && number == small.Agents[component] - 1;
        int copies = isCopied ? large.Agents[component] - small.Agents[component] : 0;
        return [.. Enumerable.Range(self + 1, copies), self];
    }
}

using PiisDsl.Language.Models;

namespace PiisDsl.Traces;

/// <summary>One member goes from one of its local states to another.</summary>
internal sealed record Update(int Member, int From, int To)
{
    public static List<Update> Between(int[] from, int[] to)
    {
        var changed = Enumerable.Range(0, from.Length).Where(member => from[member] != to[member]);
        return [.. changed.Select(member => new Update(member, from[member], to[member]))];
    }
}

/// <summary>One member's part in a step.</summary>
internal sealed record Turn(int Member, int Routine);

/// <summary>One step of a concrete system.</summary>
/// <param name="Action">Null for the silent step.</param>
internal sealed record Move(JointAction? Action, int Choice, int? Initiator, int? Partner)
{
    public static readonly Move Silent = new(null, 0, null, null);

    /// <summary>The members that change, in ascending order.</summary>
    public IReadOnlyList<Update> Updates { get; init; } = [];

    /// <summary>"Move(error: 1)".</summary>
    public string Call => Action is null ? "silent step" : Choices.FormatCall(Action.Name, Action.Parameters, Choice);

    /// <summary>Who runs what: the initiator first, the environment's sync routine last, so that agents read its old state.</summary>
    public IEnumerable<Turn> Turns(Roster roster)
    {
        if (Action is null)
            yield break;
        if (Initiator is { } initiator)
            yield return new Turn(initiator, Action.Routine);
        if (Partner is { } partner)
            yield return new Turn(partner, Action.Partners[roster.ComponentIndexOf(partner)]);
        if (!Action.HasOthers)
            yield break;
        int firstAgent = roster.Environment is null ? 0 : 1;
        for (int count = 0; count < roster.Count; count++)
        {
            int member = (firstAgent + count) % roster.Count;
            int routine = Action.Others[roster.ComponentIndexOf(member)];
            if (member != Initiator && member != Partner && routine != JointAction.None)
                yield return new Turn(member, routine);
        }
    }

    public void ApplyTo(int[] state)
    {
        foreach (var update in Updates)
            state[update.Member] = update.To;
    }
}

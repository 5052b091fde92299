using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Awaits;

/// <summary>
/// Bounds what a read of a field gives. Within a step a field may leave its range, so that is anything the step has stored. But a read
/// that no write follows sees the value with which the step ends, and that is in range unless the step is a fault.
/// </summary>
internal sealed class FieldRanges(ModelShape model)
{
    // What a valuation says of a read that came after a write in the current step.
    static readonly Interval IsLatest = Interval.Of(0);
    static readonly Interval IsOverwritten = Interval.Of(1);

    readonly Dictionary<(int, string), History> histories = [];
    readonly HashSet<int> finalReads = [];
    int keys;

    public Domain DomainOf(Field field) => MemberOf(field).Domain;

    /// <summary>The values that a read may give besides those of the field's domain.</summary>
    public Interval Read(Field field, Valuation known)
    {
        var history = HistoryOf(field);
        var stored = known[history.Key];

        // A slot that is not in use when the step ends is not checked.
        if (stored == Interval.None || MemberOf(field).Presence is not null || MemberOf(field).IsKeyed)
            return stored;
        if (!history.Reads.Exists(IsThisRead))
            history.Reads.Add((field, ~keys++));
        int key = history.Reads.Find(IsThisRead).Key;
        known[key] = known[key].Join(IsLatest);
        return finalReads.Contains(key) ? Interval.None : stored;

        bool IsThisRead((Field Place, int Key) read) => ReferenceEquals(read.Place, field);
    }

    public void Write(Field field, Interval value, Valuation known)
    {
        var history = HistoryOf(field);
        known[history.Key] = known[history.Key].Join(value);
        foreach (var (_, key) in history.Reads.Where(read => known[read.Key].HasNumbers))
            known[key] = known[key].Join(IsOverwritten);
    }

    /// <summary>
    /// From here on, the reads that no write follows are in range. Only a finished analysis can tell which those are, since a narrower
    /// value may hide the branch that writes.
    /// </summary>
    /// <param name="suspended">What that analysis found at each suspension.</param>
    public void TrustFinalReads(IReadOnlyCollection<Valuation> suspended) => finalReads.UnionWith(
        from history in histories.Values
        from read in history.Reads
        where suspended.All(known => known[read.Key].Max < IsOverwritten.Max)
        select read.Key);

    /// <summary>All agents of a template, and all elements of an array, share one.</summary>
    History HistoryOf(Field field)
    {
        var name = (field.Component, string.Concat(MemberOf(field).Name.Where(letter => !char.IsDigit(letter))));
        if (!histories.TryGetValue(name, out var history))
            histories.Add(name, history = new History(~keys++, []));
        return history;
    }

    Member MemberOf(Field field) => model.Component(field.Component).Fields[field.Index];

    /// <param name="Key">Where a valuation has what the current step has stored in the field.</param>
    /// <param name="Reads">The places in the code that may read such a value, each with a key of its own.</param>
    sealed record History(int Key, List<(Field Place, int Key)> Reads);
}

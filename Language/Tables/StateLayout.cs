using PiisDsl.Language.Models;

namespace PiisDsl.Language.Tables;

/// <summary>Packs the fields of one component into 64 bits, the first field in the highest of the bits used.</summary>
internal sealed class StateLayout
{
    public const int MaxBits = 64;

    readonly Domain[] domains;
    readonly int[] shifts;
    readonly ulong[] masks;

    public StateLayout(ValueList<Member> fields)
    {
        Fields = fields;
        domains = new Domain[fields.Count];
        shifts = new int[fields.Count];
        masks = new ulong[fields.Count];
        for (int field = fields.Count - 1; field >= 0; field--)
        {
            domains[field] = fields[field].Domain;
            int bits = domains[field].Bits;
            shifts[field] = Bits;
            masks[field] = bits >= MaxBits ? ulong.MaxValue : (1UL << bits) - 1;
            Bits += bits;
        }
    }

    public ValueList<Member> Fields { get; }

    public int Bits { get; }

    public int Shift(int field) => shifts[field];

    public ulong Code(ulong state, int field) => (state >> shifts[field]) & masks[field];

    public long? Value(ulong state, int field) => domains[field].Decode(Code(state, field));

    public string FormatValue(ulong state, int field) => domains[field].Format(Value(state, field));

    /// <summary>All fields: "position = 2, moved = true".</summary>
    public string Format(ulong state) => string.Join(", ", Fields.Select((field, index) => $"{field.Name} = {FormatValue(state, index)}"));

    /// <param name="values">Each within its domain.</param>
    public ulong Pack(long?[] values)
    {
        ulong state = 0;
        for (int field = 0; field < domains.Length; field++)
        {
            domains[field].TryEncode(values[field], out ulong code);
            state |= code << shifts[field];
        }

        return state;
    }

    public long?[] Unpack(ulong state)
    {
        var values = new long?[domains.Length];
        for (int field = 0; field < domains.Length; field++)
            values[field] = Value(state, field);
        return values;
    }
}

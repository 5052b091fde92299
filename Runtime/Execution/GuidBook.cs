using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Execution;

/// <summary>
/// Pairs the random Guids of one system's real objects with their numbers. Nothing shows when a Guid is made, so one gets its number when
/// it first turns up in a field: the number that the step program has there, if no other Guid has that.
/// </summary>
/// <param name="instances">Those of all members.</param>
internal sealed class GuidBook(Behaviour behaviour, Population population, Instance[] instances)
{
    /// <summary>For a Guid that the step program has not foreseen. No field has it there, so the difference shows.</summary>
    const long Unforeseen = -1;

    readonly int counter = behaviour.Shape.Environment!.Fields.FindIndex(field => field.Name == GuidNumbering.Counter);
    readonly Dictionary<long, long> numbers = [];
    IMachine[]? foresight;
    long?[][]? foreseen;
    long made;

    /// <summary>The Guids up to this number have been loaded, and so are their own numbers.</summary>
    long loaded;

    /// <param name="fields">Null for a new object.</param>
    public void Restart(int member, long?[]? fields)
    {
        if (member != population.Environment)
            return;
        numbers.Clear();
        made = loaded = fields?[counter] ?? 0;
    }

    public void Foresee(int member, int routine, long?[] arguments)
    {
        foresight ??= InterpretedMachine.CreateAll(behaviour.Program!, population);
        for (int each = 0; each < foresight.Length; each++)
            foresight[each].Load(instances[each].Peek());
        try
        {
            foresight[member].Run(routine, null, arguments);
            foreseen = [.. foresight.Select((machine, each) => FieldsOf(machine, each))];
            made = foreseen[0][counter]!.Value;
        }
        catch (InterpretedThrowException)
        {
            foreseen = null;
        }
    }

    public void Renumber(int member, long?[] fields)
    {
        var declared = population.ShapeOf(member).Fields;
        for (int field = 0; field < declared.Count; field++)
        {
            if (declared[field].Domain.IsGuid && fields[field] is { } guid)
                fields[field] = NumberOf(guid, foreseen?[member][field]);
        }

        if (member == population.Environment)
            fields[counter] = made;
    }

    public long? Renumber(int member, int proposition, long? value) =>
        population.ShapeOf(member).Propositions[proposition].Domain.IsGuid && value is { } guid ? NumberOf(guid, expected: null) : value;

    long?[] FieldsOf(IMachine machine, int member)
    {
        var fields = new long?[population.ShapeOf(member).Fields.Count];
        machine.Store(fields);
        return fields;
    }

    /// <summary>The locals of an async method come from the step program, and are numbers already.</summary>
    long NumberOf(long guid, long? expected)
    {
        if (guid >= 0 && guid <= made)
            return guid;
        if (expected > loaded && !numbers.ContainsValue(expected.Value))
            numbers.TryAdd(guid, expected.Value);
        return numbers.GetValueOrDefault(guid, Unforeseen);
    }
}

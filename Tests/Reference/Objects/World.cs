using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using PiisDsl.CompilerServices;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>The values of one member's fields. A world makes one for each state, so they compare by identity.</summary>
internal sealed class Snapshot(int number, object?[] values, string seen, bool isInRange)
{
    public int Number => number;

    public object?[] Values => values;

    public string Seen => seen;

    public bool IsInRange => isInRange;
}

/// <summary>The real, linked objects of one system: the agents, template by template, and then the environment.</summary>
internal sealed class World
{
    readonly Dictionary<(int Member, string Text), Snapshot> snapshots = [];
    readonly StringBuilder text = new();

    public World(ObjectModel model, int[] sizes)
    {
        var agents = model.Templates.SelectMany((template, index) => Enumerable.Repeat(template, sizes[index])).ToArray();
        Agents = agents.Length;
        Components = model.Environment is null ? agents : [.. agents, model.Environment];
        Objects = [.. Components.Select(component => Activator.CreateInstance(component.Type, nonPublic: true)!)];
        foreach (var template in model.Templates.Where(template => template.Topology != Topology.None))
            Seat([.. Objects.Where(agent => agent.GetType() == template.Type)], template.Topology);
    }

    public int Agents { get; }

    public ObjectComponent[] Components { get; }

    public object[] Objects { get; }

    public Snapshot[] Capture() => [.. Objects.Select((_, member) => Capture(member))];

    public void Restore(Snapshot[] state)
    {
        for (int member = 0; member < Objects.Length; member++)
            Restore(member, state[member]);
    }

    public void Restore(int member, Snapshot snapshot)
    {
        var fields = Members.FieldsOf(Components[member].Type);
        for (int field = 0; field < fields.Length; field++)
            fields[field].Info.SetValue(Objects[member], Copy(snapshot.Values[field]));
    }

    public long? ToNumber(object? value) => value switch
    {
        null => null,
        IConvertible number => number.ToInt64(CultureInfo.InvariantCulture),
        _ => Array.FindIndex(Objects, agent => ReferenceEquals(agent, value)),
    };

    static void Seat(object[] agents, Topology topology)
    {
        object? At(int place) =>
            topology == Topology.Ring ? agents[(place + agents.Length) % agents.Length] : agents.ElementAtOrDefault(place);

        var field = (FieldInfo)Members.Named(agents[0].GetType(), Members.Position);
        for (int place = 0; place < agents.Length; place++)
            field.SetValue(agents[place], new Position(place, At(place + 1), At(place - 1)));
    }

    static bool IsCompound(object value) =>
        value is not IConvertible && !value.GetType().IsDefined(typeof(TemplateAttribute), inherit: false);

    // Agents keep their identity, and all else is copied in depth.
    static object? Copy(object? value)
    {
        switch (value)
        {
            case Array array:
                var clone = (Array)array.Clone();
                for (int index = 0; index < clone.Length; index++)
                    clone.SetValue(Copy(array.GetValue(index)), index);
                return clone;
            case IDictionary dictionary:
                var entries = (IDictionary)Activator.CreateInstance(dictionary.GetType())!;
                foreach (DictionaryEntry entry in dictionary)
                    entries.Add(entry.Key, Copy(entry.Value));
                return entries;
            case IEnumerable collection:
                var items = (IList)Activator.CreateInstance(typeof(List<>).MakeGenericType(collection.GetType().GenericTypeArguments))!;
                foreach (object? item in collection)
                    items.Add(Copy(item));
                return Activator.CreateInstance(collection.GetType(), [items]);
            case not null when IsCompound(value):
                object box = RuntimeHelpers.GetUninitializedObject(value.GetType());
                foreach (var field in Members.FieldsOf(value.GetType()))
                    field.Info.SetValue(box, Copy(field.Info.GetValue(value)));
                return box;
            default:
                return value;
        }
    }

    Snapshot Capture(int member)
    {
        var fields = Members.FieldsOf(Components[member].Type);
        object owner = Objects[member];
        var (whole, isInRange) = Describe(owner, fields);
        if (snapshots.TryGetValue((member, whole), out var known))
            return known;

        var seen = Array.FindAll(fields, field => member < Agents ? !field.IsHidden : field.IsVisible);
        object?[] values = [.. fields.Select(field => Copy(field.Info.GetValue(owner)))];
        return snapshots[(member, whole)] = new Snapshot(snapshots.Count, values, Describe(owner, seen).Text, isInRange);
    }

    (string Text, bool IsInRange) Describe(object owner, StoredField[] fields)
    {
        text.Clear();
        bool isInRange = true;
        foreach (var field in fields)
            isInRange &= Append(field.Info.GetValue(owner), field);
        return (text.ToString(), isInRange);
    }

    bool Append(object? value, StoredField declaration)
    {
        bool isInRange = true;
        text.Append('(');
        if (value is IEnumerable items)
        {
            isInRange = value is Array || !(items.Cast<object?>().Count() > declaration.Capacity);
            int start = text.Length;
            List<string> parts = [];
            foreach (object? item in items)
            {
                isInRange &= Append(item, declaration);
                parts.Add(text.ToString(start, text.Length - start));
                text.Length = start;
            }

            // The order of a set or a dictionary is no part of the state.
            if (value is IDictionary or not ICollection)
                parts.Sort(StringComparer.Ordinal);
            text.Append(string.Concat(parts));
        }
        else if (value is not null && IsCompound(value))
        {
            foreach (var field in Members.FieldsOf(value.GetType()))
                isInRange &= Append(field.Info.GetValue(value),
                    value is ITuple || value.GetType().Name == typeof(KeyValuePair<,>).Name ? declaration : field);
        }
        else if (ToNumber(value) is { } number)
        {
            text.Append(number);
            isInRange = value is Enum ? Enum.IsDefined(value.GetType(), value)
                : value is not int || declaration.Range is not { } range || (number >= range.Min && number <= range.Max);
        }

        text.Append(')');
        return isInRange;
    }
}

namespace PiisDsl.Generator.Emit;

/// <summary>Writes code that copies the user's values into <c>fields</c>, and that rejects those which do not fit their layout.</summary>
internal sealed class StoreEmitter(CodeWriter writer, MemberAccess access)
{
    const string Numbers = "fields";

    int locals;

    /// <summary>An expression for the <c>long?</c> in which the checker holds a value.</summary>
    public static string ToNumber(string value, Domain domain) => domain switch
    {
        BooleanDomain { IsNullable: true } => $"{value} switch {{ true => 1, false => 0, null => (long?)null }}",
        BooleanDomain => $"{value} ? 1 : 0",
        ReferenceDomain => $"NumberOf({value})",
        { IsGuid: true } => $"NumberOfGuid({value})",
        { IsUnsigned64: true } => $"unchecked((long?){value})",
        EnumDomain => $"(long?){value}",
        _ => value,
    };

    public void Write(ComponentReading component)
    {
        if (component.Shape.Fields.Any(field => field.Presence is not null))
            writer.Line($"global::System.Array.Clear({Numbers}, 0, {component.Shape.Fields.Count}); // What does not exist stays null.");
        foreach (var field in component.Fields)
            Store(access.Read(field.Storage), field.Layout, new Slot(field.Offset), $"{component.Shape.Name}.{field.Name}");
    }

    static string Text(string interpolated) => interpolated.Contains('{') ? $"$\"{interpolated}\"" : $"\"{interpolated}\"";

    /// <param name="path">The value's name in messages, as the inside of an interpolated string.</param>
    void Store(string value, Layout layout, Slot slot, string path)
    {
        switch (layout)
        {
            case ScalarLayout scalar:
                writer.Line($"{slot.In(Numbers)} = {ToNumber(value, scalar.Domain)};");
                break;
            case StructLayout structure:
                string owner = structure is ObjectLayout ? ClaimObject(value, structure.Type, path) : value;
                foreach (var field in structure.Fields)
                    Store(access.ReadIn(owner, field.Storage), field.Layout, slot.Plus(field.Offset), $"{path}.{field.Name}");
                break;
            case NullableLayout nullable:
                StoreNullable(value, nullable, slot, path);
                break;
            case ArrayLayout array:
                StoreArray(value, array, slot, path);
                break;
            case QueueLayout queue:
                StoreQueue(value, queue, slot, path);
                break;
            case KeyedLayout keyed:
                StoreKeyed(value, keyed, slot, path);
                break;
            case ListLayout list:
                StoreList(value, list, slot, path);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(layout));
        }
    }

    void StoreNullable(string value, NullableLayout nullable, Slot slot, string path)
    {
        string present = $"value{locals++}";
        writer.Line($"{slot.In(Numbers)} = {value}{(nullable.Type.IsValueType ? ".HasValue" : " is not null")} ? 1 : 0;");
        using (writer.Block($"if ({value} is {{ }} {present})"))
            Store(present, nullable.Value, slot.Plus(1), path);
    }

    void StoreArray(string value, ArrayLayout layout, Slot slot, string path)
    {
        var (array, index) = ($"array{locals}", $"index{locals++}");
        Claim(array, value, path, "an array");
        Reject($"{array}.Length != {layout.Length}", $"leaves an array of {{{array}.Length}} in {path}, whose length is {layout.Length}");
        using (writer.Block($"for (int {index} = 0; {index} < {layout.Length}; {index}++)"))
            Store($"{array}[{index}]", layout.Element, slot.Element(index, layout.Element), $"{path}[{{{index}}}]");
    }

    void StoreKeyed(string value, KeyedLayout layout, Slot slot, string path)
    {
        var (collection, each, item) = ($"collection{locals}", $"each{locals}", $"item{locals++}");
        Claim(collection, value, path, layout.Value is null ? "a set" : "a dictionary");
        string usual = $"global::System.Collections.Generic.EqualityComparer<{access.NameOf(((INamedTypeSymbol)layout.Type).TypeArguments[0])}>.Default";
        Reject($"{collection}.Comparer != {usual}", $"leaves a comparer in {path}, which must have the default one");
        using (writer.Block($"foreach (var {each} in {collection})"))
        {
            string keys = string.Join(", ", KeysOf(layout.Value is null ? each : $"{each}.Key", layout.Key, path));
            writer.Line($"var {item} = ItemAt({Numbers}, {slot.Index}, {slot.Item ?? "null"}, new long?[] {{ {keys} }});");
            writer.Line($"{item}[{slot.Index}] = 1;");
            if (layout.Value is not null)
                Store($"{each}.Value", layout.Value, slot.Plus(1) with { Item = item }, $"{path}[]");
        }
    }

    IEnumerable<string> KeysOf(string value, Layout key, string path)
    {
        if (key is ScalarLayout scalar)
            return [ToNumber(value, scalar.Domain)];
        if (key.Type.IsReferenceType)
            value = $"({value} ?? throw Invalid({Text($"leaves null in {path}, in place of a {key.Type.Name}")}))";
        return ((StructLayout)key).Fields.SelectMany(field => KeysOf(access.ReadIn(value, field.Storage), field.Layout, path));
    }

    void StoreList(string value, ListLayout layout, Slot slot, string path)
    {
        var (list, index, each, item) = ($"list{locals}", $"index{locals}", $"each{locals}", $"item{locals++}");
        Claim(list, value, path, layout.Type.IsQueue() ? "a queue" : "a list");
        if (layout.CountDomain is { IsUnbounded: false, Max: var capacity })
            Reject($"{list}.Count > {capacity}", $"leaves {{{list}.Count}} items in {path}, whose capacity is {capacity}");
        writer.Line($"{slot.In(Numbers)} = {list}.Count;");
        writer.Line($"int {index} = 0;");
        using (writer.Block($"foreach (var {each} in {list})"))
        {
            writer.Line($"var {item} = ItemAt({Numbers}, {slot.Plus(1).Index}, {slot.Item ?? "null"}, {index}++);");
            Store(each, layout.Item, slot.Plus(1) with { Item = item }, $"{path}[]");
        }
    }

    void StoreQueue(string value, QueueLayout layout, Slot slot, string path)
    {
        var (queue, index, item) = ($"queue{locals}", $"index{locals}", $"item{locals++}");
        Claim(queue, value, path, "a queue");
        Reject($"{queue}.Count > {layout.Capacity}", $"leaves {{{queue}.Count}} items in {path}, whose capacity is {layout.Capacity}");
        writer.Line($"{slot.In(Numbers)} = {queue}.Count;");
        writer.Line($"int {index} = 0;");
        using (writer.Block($"foreach (var {item} in {queue})"))
        {
            Store(item, layout.Item, slot.Plus(1).Element(index, layout.Item), $"{path}[{{{index}}}]");
            writer.Line($"{index}++;");
        }
    }

    string ClaimObject(string value, ITypeSymbol type, string path)
    {
        string instance = $"instance{locals++}";
        Claim(instance, value, path, "an object unless its type ends in '?'");
        Reject(
            $"((object){instance}).GetType() != typeof({access.NameOf(type)})",
            $"leaves an instance of {{((object){instance}).GetType().Name}} in {path}, whose class is {type.Name}");
        return $"(({access.NameOf(type)}){instance})";
    }

    void Claim(string local, string value, string path, string noun)
    {
        writer.Line($"var {local} = {value} ?? throw Invalid({Text($"leaves null in {path}, which must hold {noun}")});");
        writer.Line($"Own({local}, {Text(path)});");
    }

    void Reject(string condition, string complaint)
    {
        using (writer.Indent($"if ({condition})"))
            writer.Line($"throw Invalid({Text(complaint)});");
    }
}

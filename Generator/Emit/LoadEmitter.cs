namespace PiisDsl.Generator.Emit;

/// <summary>Writes code that builds the user's values from the numbers in an array. Arrays and collections are always new ones.</summary>
/// <param name="numbers">The name of that array.</param>
internal sealed class LoadEmitter(CodeWriter writer, MemberAccess access, string numbers)
{
    int locals;

    /// <summary>Returns an expression for the value, after any statements that it needs. A choice needs none.</summary>
    public string Build(Layout layout, Slot slot) => layout switch
    {
        ScalarLayout scalar => FromNumber(slot.In(numbers), scalar.Domain, access.NameOf(scalar.Type)),
        StructLayout structure => BuildStruct(structure, slot),
        NullableLayout nullable => BuildNullable(nullable, slot),
        ArrayLayout array => BuildArray(array, slot),
        QueueLayout queue => BuildQueue(queue, slot),
        KeyedLayout keyed => BuildKeyed(keyed, slot),
        ListLayout list => BuildList(list, slot),
        _ => throw new ArgumentOutOfRangeException(nameof(layout)),
    };

    public static string FromNumber(string number, Domain domain, string type) => domain switch
    {
        BooleanDomain { IsNullable: true } => $"{number} is null ? (bool?)null : {number} == 1",
        BooleanDomain => $"{number} == 1",
        ReferenceDomain => $"AgentAt<{type}>({number})",
        { IsGuid: true } => $"({type})GuidAt({number})",
        { IsUnsigned64: true } => $"unchecked(({type}){number})",
        _ => $"({type}){number}",
    };

    string BuildStruct(StructLayout structure, Slot slot)
    {
        var values = structure.Fields.Select(field => Build(field.Layout, slot.Plus(field.Offset))).ToList();
        return $"{access.FactoryOf(structure)}({string.Join(", ", values)})";
    }

    string BuildNullable(NullableLayout nullable, Slot slot)
    {
        string value = $"value{locals++}";
        writer.Line($"{access.NameOf(nullable.Type)} {value} = null;");
        using (writer.Block($"if ({slot.In(numbers)} == 1)"))
        {
            string present = Build(nullable.Value, slot.Plus(1));
            writer.Line($"{value} = {present};");
        }

        return value;
    }

    string BuildArray(ArrayLayout layout, Slot slot)
    {
        var (array, index) = ($"array{locals}", $"index{locals++}");
        writer.Line($"var {array} = {Creation(layout.Element.Type, $"[{layout.Length}]")};");
        using (writer.Block($"for (int {index} = 0; {index} < {layout.Length}; {index}++)"))
        {
            string element = Build(layout.Element, slot.Element(index, layout.Element));
            writer.Line($"{array}[{index}] = {element};");
        }

        return array;
    }

    string Creation(ITypeSymbol element, string brackets) =>
        element is IArrayTypeSymbol inner ? Creation(inner.ElementType, $"{brackets}[]") : $"new {access.NameOf(element)}{brackets}";

    string BuildKeyed(KeyedLayout layout, Slot slot)
    {
        var (collection, item) = ($"collection{locals}", $"item{locals++}");
        writer.Line($"var {collection} = new {access.NameOf(layout.Type)}();");
        using (writer.Block($"foreach (var {item} in ItemsOf({numbers}, {slot.Index}, {slot.Item ?? "null"}))"))
        {
            var keys = Enumerable.Range(0, layout.Key.Width).Select(key => $"{item}.Keys[{item}.Keys.Count - {layout.Key.Width - key}]");
            string key = Build(layout.Key, Slot.Listing(keys));
            string value = layout.Value is null ? "" : $", {Build(layout.Value, slot.Plus(1) with { Item = item })}";
            writer.Line($"{collection}.Add({key}{value});");
        }

        return collection;
    }

    string BuildList(ListLayout layout, Slot slot)
    {
        var (list, index, item) = ($"list{locals}", $"index{locals}", $"item{locals++}");
        writer.Line($"var {list} = new {access.NameOf(layout.Type)}();");
        using (writer.Block($"for (int {index} = 0; {index} < {slot.In(numbers)}; {index}++)"))
        {
            writer.Line($"var {item} = ItemAt({numbers}, {slot.Plus(1).Index}, {slot.Item ?? "null"}, {index});");
            string value = Build(layout.Item, slot.Plus(1) with { Item = item });
            writer.Line($"{list}.{(layout.Type.IsQueue() ? "Enqueue" : "Add")}({value});");
        }

        return list;
    }

    string BuildQueue(QueueLayout layout, Slot slot)
    {
        var (queue, index) = ($"queue{locals}", $"index{locals++}");
        writer.Line($"var {queue} = new {access.NameOf(layout.Type)}();");
        using (writer.Block($"for (int {index} = 0; {index} < {slot.In(numbers)}; {index}++)"))
        {
            string item = Build(layout.Item, slot.Plus(1).Element(index, layout.Item));
            writer.Line($"{queue}.Enqueue({item});");
        }

        return queue;
    }
}

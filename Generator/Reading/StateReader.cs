using System.Globalization;
using static PiisDsl.Generator.Reading.ModelProblemKind;

namespace PiisDsl.Generator.Reading;

/// <summary>Finds everything that an instance stores, inherited and compiler-made fields included.</summary>
internal static class StateReader
{
    public const int MostBits = 4096;

    /// <summary>A state that is too large is reported and left out, so that nothing has to list its parts.</summary>
    public static List<FieldReading> Read(IMethodSymbol? constructor, ReadingContext context)
    {
        StorageRules.Check(context.Type, context);
        var storage = context.Type.StoredFields();
        var fields = new List<FieldReading>();
        foreach (var field in storage.Where(field => field.AssociatedSymbol is not null || !field.IsImplicitlyDeclared))
        {
            CheckVisibility(field, context);
            if (LayoutReader.OfField(field, Origin.Of(field, constructor, context), context) is not { } layout)
                continue;
            if (Reach.FindObstacle(field, context) is { } obstacle)
                context.Report(UnsupportedInheritance, field.Declared(), obstacle);
            fields.Add(new FieldReading(NameOf(field, storage), field, layout, FieldReading.End(fields)));
        }

        return Fits(fields, context) ? fields : [];
    }

    static string NameOf(IFieldSymbol field, IReadOnlyList<IFieldSymbol> all)
    {
        string name = field.Declared().Name;
        bool isHidden = !all.Last(other => other.Declared().Name == name).IsSameAs(field);
        return isHidden ? $"{field.ContainingType.Name}.{name}" : name;
    }

    static void CheckVisibility(IFieldSymbol field, ReadingContext context)
    {
        bool isShared = context.Type.IsEnvironment();
        string name = field.Declared().Name;
        if (isShared && field.FindStateAttribute(Attributes.Hidden) is { } hidden)
            context.Report(BadVisibility, hidden.Location(), $"Agents do not see the environment's '{name}' in any case; remove [Hidden]");
        if (!isShared && field.FindStateAttribute(Attributes.Visible) is { } visible)
        {
            string message = $"An agent sees its own '{name}' in any case, and no other agent can; "
                + "remove [Visible], or move the field to the environment";
            context.Report(BadVisibility, visible.Location(), message);
        }
    }

    static bool Fits(List<FieldReading> fields, ReadingContext context)
    {
        double bits = fields.Sum(field => Bits(field.Layout));
        if (bits <= MostBits)
            return true;

        var widest = fields.OrderByDescending(field => Bits(field.Layout)).First();
        string message = $"The state of '{context.Type.Name}' takes {Format(bits)} bits, and the limit is {Format(MostBits)}; "
            + $"narrow a range or remove a field (the widest is '{widest.Name}', with {Format(Bits(widest.Layout))})";
        context.Report(TooManyBits, context.Type, message);
        return false;
    }

    // A double, since nested arrays can overflow any integer. A field with one value counts too, which bounds the number of fields.
    static double Bits(Layout layout) => layout switch
    {
        ScalarLayout scalar => Math.Max(scalar.Domain.Bits, 1),
        StructLayout structure => structure.Fields.Sum(field => Bits(field.Layout)),
        NullableLayout nullable => 1 + Bits(nullable.Value),
        ArrayLayout array => array.Length * Bits(array.Element),
        QueueLayout queue => queue.CountDomain.Bits + (queue.Capacity * Bits(queue.Item)),
        KeyedLayout keyed => Keys.CountValues(keyed.Key) * (1 + (keyed.Value is null ? 0 : Bits(keyed.Value))),
        ListLayout list => (list.CountDomain.IsUnbounded ? 1 : list.CountDomain.Max) * Bits(list.Item),
        _ => throw new ArgumentOutOfRangeException(nameof(layout)),
    };

    static string Format(double bits) => bits.ToString("N0", CultureInfo.InvariantCulture);
}

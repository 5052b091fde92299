using System.Collections.Concurrent;
using System.Reflection;

namespace PiisDsl.Tests.Reference.Objects;

/// <summary>A field with the attributes that stand on it, on its property or on its positional parameter.</summary>
internal sealed record StoredField(FieldInfo Info, BetweenAttribute? Range, int? Capacity, bool IsHidden, bool IsVisible);

/// <summary>Finds members, private and inherited ones included.</summary>
internal static class Members
{
    public const string Position = "PiisPosition";

    const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    static readonly ConcurrentDictionary<Type, StoredField[]> Stored = new();

    public static IEnumerable<Type> Hierarchy(Type? type) =>
        type is null || type == typeof(object) ? [] : [type, .. Hierarchy(type.BaseType)];

    /// <summary>The most derived come first.</summary>
    public static IEnumerable<MemberInfo> Of(Type type) => Hierarchy(type).SelectMany(level => level.GetMembers(Declared));

    public static MemberInfo Named(Type type, string name) => Of(type).First(member => member.Name == name);

    public static StoredField[] FieldsOf(Type type) => Stored.GetOrAdd(type, static type =>
        [.. Of(type).OfType<FieldInfo>().Where(field => !field.IsStatic && field.Name != Position).Select(Describe)]);

    public static object? Evaluate(MemberInfo member, object owner, object?[] arguments) => member switch
    {
        FieldInfo field => field.GetValue(owner),
        PropertyInfo property => property.GetValue(owner),
        MethodInfo method => method.Invoke(owner, method.GetParameters().Length == 0 ? [] : arguments),
        _ => throw new ArgumentException($"{member} has no value."),
    };

    /// <summary>Follows a dotted name as <c>?.</c> would.</summary>
    public static object? Evaluate(string path, object owner)
    {
        object? value = owner;
        string[]? elements = null;
        foreach (string name in path.Split('.'))
        {
            if (name == "HasValue")
                return value is not null;
            if (value is null)
                return null;
            var member = Named(value.GetType(), elements is null ? name : $"Item{Array.IndexOf(elements, name) + 1}");
            elements = member.GetCustomAttribute<System.Runtime.CompilerServices.TupleElementNamesAttribute>()?.TransformNames.ToArray();
            value = Evaluate(member, value, []);
        }

        return value;
    }

    static StoredField Describe(FieldInfo field)
    {
        string name = field.Name.TrimStart('<').Split('>')[0];
        var type = field.DeclaringType!;
        var parameters = type.GetConstructors().SelectMany(constructor => constructor.GetParameters());
        var attributes = type.GetMember(name, Declared).SelectMany(member => member.GetCustomAttributes())
            .Concat(parameters.Where(parameter => parameter.Name == name).SelectMany(parameter => parameter.GetCustomAttributes()))
            .ToList();
        return new StoredField(
            field,
            attributes.OfType<BetweenAttribute>().FirstOrDefault(),
            attributes.OfType<CapacityAttribute>().FirstOrDefault()?.Items,
            attributes.OfType<HiddenAttribute>().Any(),
            attributes.OfType<VisibleAttribute>().Any());
    }
}

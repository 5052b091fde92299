using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Text.RegularExpressions;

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

    /// <summary>Follows a dotted name as <c>?.</c> would. A key or a position that is not there gives null, too.</summary>
    /// <param name="valueOf">Makes a key of some type from the texts of its parts.</param>
    public static object? Evaluate(string path, object owner, Func<Type, string[], object?> valueOf)
    {
        object? value = owner;
        string[]? elements = null;
        foreach (var step in Regex.Matches(path, @"(?<name>\w+)(\((?<keys>.*?)\))?|\[(?<keys>.*?)\]").Select(match => match.Groups))
        {
            string name = step["name"].Value;
            if (name == "HasValue")
                return value is not null;
            if (value is null)
                return null;
            if (step["keys"].Success)
            {
                value = LookUp((IEnumerable)value, name, step["keys"].Value.Split(',', StringSplitOptions.TrimEntries), valueOf);
                continue;
            }

            var member = Named(value.GetType(), elements is null ? name : $"Item{Array.IndexOf(elements, name) + 1}");
            elements = member.GetCustomAttribute<System.Runtime.CompilerServices.TupleElementNamesAttribute>()?.TransformNames.ToArray();
            value = Evaluate(member, value, []);
        }

        return value;
    }

    /// <param name="method">Empty for an indexer.</param>
    static object? LookUp(IEnumerable collection, string method, string[] parts, Func<Type, string[], object?> valueOf)
    {
        if (collection is not IDictionary && method == "")
            return collection.Cast<object?>().ElementAtOrDefault((int)valueOf(typeof(int), parts)!);
        object? key = valueOf(collection.GetType().GenericTypeArguments[0], parts);
        return collection is IDictionary dictionary
            ? method == "" ? dictionary[key!] : dictionary.Contains(key!)
            : collection.Cast<object?>().Contains(key);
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

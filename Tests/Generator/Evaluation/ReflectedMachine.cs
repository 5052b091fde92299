using System.Reflection;
using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Tables;

namespace PiisDsl.Tests.Generator.Evaluation;

/// <summary>Runs the compiled methods of a type. It shares no code with the evaluator, nor with the generated machines.</summary>
internal sealed class ReflectedMachine(ComponentReading reading, Assembly assembly) : IMachine
{
    const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    readonly Dictionary<ISymbol, MemberInfo> members = new(SymbolEqualityComparer.Default);
    object instance = null!;

    public void Reset() => instance = Activator.CreateInstance(TypeOf(reading.Type), nonPublic: true)!;

    public void Load(long?[] fields)
    {
        for (int index = 0; index < fields.Length; index++)
        {
            var field = (FieldInfo)Find(reading.Fields[index].Storage);
            field.SetValue(instance, ToObject(fields[index], field.FieldType));
        }
    }

    public void Store(long?[] fields)
    {
        for (int index = 0; index < fields.Length; index++)
            fields[index] = Use(reading.Fields[index].Storage, null, []);
    }

    public bool Allows(int routine, IMachine? environment, long?[] arguments) =>
        reading.Routines[routine].Guard is not { } guard || Use(guard, environment, arguments) == 1;

    public bool Run(int routine, IMachine? environment, long?[] arguments) =>
        Use(reading.Routines[routine].Method, environment, arguments) != 0;

    public long? Read(int proposition) => Use(reading.Propositions[proposition], null, []);

    static object? ToObject(long? value, Type type) => (value, Nullable.GetUnderlyingType(type) ?? type) switch
    {
        (null, _) => null,
        ({ } number, { IsEnum: true } plain) => Enum.ToObject(plain, number),
        ({ } number, var plain) => plain == typeof(ulong) ? unchecked((ulong)number) : Convert.ChangeType(number, plain, null),
    };

    static long? ToNumber(object? value) => (IConvertible?)value switch
    {
        null => null,
        var number => number.GetTypeCode() == TypeCode.UInt64 ? unchecked((long)number.ToUInt64(null)) : number.ToInt64(null),
    };

    long? Use(ISymbol symbol, IMachine? environment, long?[] choices)
    {
        if (Find(symbol) is not MethodInfo method)
            return ToNumber(((FieldInfo)Find(symbol)).GetValue(instance));

        var shared = (ReflectedMachine?)environment;
        var parameters = method.GetParameters();
        string? sharedType = shared?.instance.GetType().Name;
        int sharedAt = Array.FindIndex(parameters, parameter => parameter.ParameterType.Name.TrimEnd('&') == sharedType);
        int next = 0;
        var arguments = Array.ConvertAll(parameters, parameter =>
            parameter.Position == sharedAt ? shared!.instance : ToObject(choices[next++], parameter.ParameterType));
        object? result = method.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, arguments, null);
        if (sharedAt >= 0)
            shared!.instance = arguments[sharedAt]!;
        return ToNumber(result);
    }

    MemberInfo Find(ISymbol symbol)
    {
        var compiled = symbol is IPropertySymbol property ? property.Getter()! : symbol;
        if (!members.TryGetValue(symbol, out var member))
            members.Add(symbol, member = TypeOf(compiled.ContainingType).GetMember(compiled.Name, Declared).Single());
        return member;
    }

    Type TypeOf(INamedTypeSymbol type) => assembly.GetType(type.DottedName(), throwOnError: true)!;
}

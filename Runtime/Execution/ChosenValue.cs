using System.Reflection;
using System.Runtime.CompilerServices;

namespace PiisDsl.Execution;

/// <summary>A machine whose arguments may name agents.</summary>
internal interface IKnowsAgents
{
    object? AgentAt(long? number);
}

/// <summary>Makes what <c>Step.Choose</c> gives from the arguments of a step, without running any of the user's code.</summary>
/// <param name="arguments">A number for each scalar field in the order of declaration, and then one for each agent.</param>
internal sealed class ChosenValue(long?[] arguments, int firstAgent, IKnowsAgents? agents)
{
    /// <summary>For a step that is taken only to let an exception out. All of it is <c>default</c>.</summary>
    public static readonly ChosenValue None = new([], 0, null);

    public T As<T>()
    {
        var (nextNumber, nextAgent) = (0, firstAgent);
        return arguments.Length == 0 ? default! : (T)Make(typeof(T))!;

        object? Make(Type type)
        {
            var plain = Nullable.GetUnderlyingType(type) ?? type;
            if (plain.IsPrimitive || plain.IsEnum)
                return arguments[nextNumber++] is { } number ? Scalar(plain, number) : null;
            bool isRecord = type.GetMethod("<Clone>$") is not null;
            if (type.IsClass && !isRecord)
                return agents!.AgentAt(arguments[nextAgent++]);

            object value = RuntimeHelpers.GetUninitializedObject(type);
            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            foreach (var field in fields.OrderBy(field => field.MetadataToken))
                field.SetValue(value, IsMonitor(field.FieldType) ? Activator.CreateInstance(field.FieldType) : Make(field.FieldType));
            return value;
        }
    }

    static bool IsMonitor(Type type) => type == typeof(object) || type == typeof(Lock);

    static object Scalar(Type type, long number) => type switch
    {
        { IsEnum: true } => Enum.ToObject(type, number),
        _ when type == typeof(ulong) => unchecked((ulong)number),
        _ => Convert.ChangeType(number, type, provider: null),
    };
}

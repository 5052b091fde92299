namespace PiisDsl.Language.Models;

/// <summary>Numbers the combinations of an action's arguments from 0; the last parameter varies fastest.</summary>
internal static class Choices
{
    public const int Limit = 1 << 20;

    /// <summary>The number of combinations, or <see cref="Limit"/> + 1 if there are more than that.</summary>
    public static int Count(ValueList<Member> parameters)
    {
        long count = 1;
        for (int index = 0; index < parameters.Count; index++)
            count = Math.Min(count * Math.Min(parameters[index].Domain.Count, Limit + 1), Limit + 1);
        return (int)count;
    }

    public static long?[] Arguments(ValueList<Member> parameters, int choice)
    {
        var arguments = new long?[parameters.Count];
        for (int index = arguments.Length - 1; index >= 0; index--)
        {
            var domain = parameters[index].Domain;
            arguments[index] = domain.Decode((ulong)(choice % domain.Count));
            choice = (int)(choice / domain.Count);
        }

        return arguments;
    }

    /// <summary>The combination that has these arguments.</summary>
    public static int IndexOf(ValueList<Member> parameters, long?[] arguments)
    {
        long choice = 0;
        for (int index = 0; index < parameters.Count; index++)
        {
            var domain = parameters[index].Domain;
            domain.TryEncode(arguments[index], out ulong code);
            choice = (choice * domain.Count) + (long)code;
        }

        return (int)choice;
    }

    /// <summary>A call as a person would write it: "Halt", "Move(error: -1)".</summary>
    public static string FormatCall(string name, ValueList<Member> parameters, int choice) =>
        FormatCall(name, parameters, Arguments(parameters, choice), Domain.Format);

    public static string FormatCall(string name, IReadOnlyList<Member> parameters, long?[] arguments, Func<Domain, long?, string> format)
    {
        var named = parameters.Select((parameter, index) => $"{parameter.Name}: {format(parameter.Domain, arguments[index])}");
        return parameters.Count == 0 ? name : $"{name}({string.Join(", ", named)})";
    }
}

using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>All that changes while one method is translated. Each part uses only earlier ones, and none calls a translator.</summary>
internal sealed record MethodTranslation(
    Linker Linker, LoweredMethod Lowered, Cursor Here, AccessRules Rules, CodeBuilder Steps,
    Aliases Aliases, Variables Variables, Jumps Jumps)
{
    /// <summary>Gives a method its body, unless it has one. If that fails, it fails alike each time that it is asked for.</summary>
    public static void Run(Linker linker, LoweredMethod lowered, Func<MethodTranslation, Code> lower)
    {
        if (lowered.Body is not null)
            return;
        if (lowered.Failure is not null)
            throw lowered.Failure;

        var here = new Cursor(linker, lowered);
        var rules = new AccessRules(linker, here);
        var steps = new CodeBuilder(linker, lowered, here, rules);
        var aliases = new Aliases(linker, lowered, here, steps);
        var variables = new Variables(linker, lowered, here, rules, steps, aliases);
        var translation = new MethodTranslation(linker, lowered, here, rules, steps, aliases, variables, new Jumps(linker, steps));
        try
        {
            lowered.Body = steps.Scoped(() => lower(translation));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            throw lowered.Failure = exception is TooLargeException
                ? here.Uses(exception.Message)
                : exception as DeclinedException ?? DeclinedException.Unexpected(lowered.Member, exception);
        }
    }
}

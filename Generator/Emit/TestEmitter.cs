namespace PiisDsl.Generator.Emit;

/// <summary>
/// Writes a test for each spec of a model, or the one of a driver. The class is named like that type and lies in a namespace of its own,
/// so that a filter such as <c>Robot.StaysInGoal</c> finds a test and no type of the user's is in the way.
/// </summary>
internal sealed class TestEmitter(INamedTypeSymbol type, IReadOnlyList<(string Name, string Summary)> specs, Compilation compilation)
{
    const string RootNamespace = "PiisSpecs";
    const string Verify = "PiisVerify";
    const string Progress = "PiisProgress";
    const string HiddenModel = "PiisModelOf";

    public TestEmitter(INamedTypeSymbol model, IEnumerable<SpecReading> specs, Compilation compilation)
        : this(model, [.. specs.Select(spec => (spec.Name, spec.Formula))], compilation)
    {
    }

    /// <summary>For a model with errors, the message with which its tests fail. They avoid the type, which may be unusable.</summary>
    public string? Error { get; init; }

    bool IsDriver { get; init; }

    string Namespace => $"{RootNamespace}.{Code.Namespace(type.ContainingNamespace)}".TrimEnd('.');

    bool IsHidden => Error is null && !compilation.IsSymbolAccessibleWithin(type, compilation.Assembly);

    public static TestEmitter OfDriver(INamedTypeSymbol driver, string? error, Compilation compilation) =>
        new(driver, [("Conforms", $"Conformance.CheckAsync<{driver.Name}>()")], compilation) { IsDriver = true, Error = error };

    /// <summary>Null if there is nothing to test, or no framework to test it with.</summary>
    public string? Emit()
    {
        if (specs.Count == 0 || TestFramework.ReferencedBy(compilation).ToList() is not [var first, ..] frameworks)
            return null;

        var writer = FileFrame.Begin([type]);
        string name = ClassName(type);
        if (name.All(letter => letter is >= 'a' and <= 'z'))
            writer.Line("#pragma warning disable CS8981 // The class has the model's lower-case name.");
        FileFrame.InNamespace(writer, Namespace, () =>
        {
            foreach (var framework in frameworks)
                WriteClass(writer, ReferenceEquals(framework, first) ? name : $"{name}_{framework.Name}", framework);
        });
        return writer.ToString();
    }

    static string Flattened(INamedTypeSymbol type) =>
        string.Join("_", type.SelfAndContainers().Reverse().Select(level => Code.AsIdentifierPart(level.MetadataName)));

    // A.B gives way to a type or a namespace A_B, and of A.B_C and A_B.C the second does.
    public static string ClassName(INamedTypeSymbol type)
    {
        string name = Flattened(type);
        if (type.ContainingType is null)
            return name;
        var home = type.ContainingNamespace;
        int earlier = home.GetTypeMembers().SelectMany(Symbols.SelfAndNested).Count(other =>
            other.ContainingType is not null
            && Flattened(other) == name
            && string.CompareOrdinal(other.DottedName(), type.DottedName()) < 0);
        return name + new string('_', home.GetMembers(name).Count() + earlier);
    }

    void WriteClass(CodeWriter writer, string name, TestFramework framework)
    {
        writer.BeginGenerated(
            IsDriver ? $"Holds {type.Name} against its model." : $"Verifies the specs of {type.Name} for every number of agents.");
        if (framework.ClassAttribute is { } attribute)
            writer.Line(attribute);
        using var members = writer.Block($"public sealed class {Code.TypeIdentifier(name)}");
        writer.Lines(framework.Members(Code.TypeIdentifier(name)));

        HashSet<string> taken = [name, Verify, Progress, HiddenModel, TestRegistration.ClassName, "TestContext", "piisOutput"];
        var methods = new List<string>();
        for (int index = 0; index < specs.Count; index++)
        {
            string method = specs[index].Name;
            while (!taken.Add(method))
                method += "_";
            methods.Add(method);
            writer.Gap();
            writer.Line($"/// <summary><c>{Code.Xml(specs[index].Summary)}</c></summary>");
            writer.Line(framework.TestAttribute(Code.Literal($"{name}.{method}")));
            writer.Line($"public void {Code.Identifier(method)}() => {Verify}({Argument(index)});");
        }

        WriteVerify(writer, framework);
        if (Error is null)
            WriteProgress(writer);
        if (IsHidden)
            WriteHiddenModel(writer);
        if (framework.WriteRegistration is { } writeRegistration)
        {
            writer.Gap();
            writeRegistration(writer, new TestClass($"global::{Namespace}.{Code.TypeIdentifier(name)}", name, methods));
        }
    }

    string Argument(int spec) =>
        Error is not null ? Code.Literal(Error)
        : IsDriver ? $"typeof({Code.Type(type)})"
        : IsHidden ? $"{HiddenModel}(null).Specs[{spec}]"
        : $"{Code.Type(type)}.{GeneratedNames.Specs}.{Code.Identifier(specs[spec].Name)}";

    void WriteVerify(CodeWriter writer, TestFramework framework)
    {
        writer.Gap();
        var (subjectType, subject) = IsDriver ? ("System.Type", "driver") : ("PiisDsl.Specification", "spec");
        using var method = writer.Block($"void {Verify}({(Error is null ? $"global::{subjectType} {subject}" : "string failure")})");
        if (Error is not null)
        {
            writer.Line(framework.Fail);
            return;
        }

        using (writer.Indent($"string? failure = {Code.Services}.SpecTest.Run("))
        {
            writer.Lines([$"{subject},", $"output: {framework.Output},", $"progress: {Progress},"]);
            if (framework.Attach is { } attach)
                writer.Line($"attach: {attach},");
            writer.Line($"{framework.Cancellation});");
        }

        using (writer.Indent("if (failure != null)"))
            writer.Line(framework.Fail);
    }

    // Of all channels, only the process's own error stream is forwarded at once under every framework without counting as a warning.
    static void WriteProgress(CodeWriter writer)
    {
        writer.Gap();
        writer.Line("// The runner holds back the test's output and the console until the test ends, but not this stream.");
        using var method = writer.Block($"static void {Progress}(string line)");
        writer.Line("using var stream = global::System.Console.OpenStandardError();");
        writer.Line("stream.Write(global::System.Console.OutputEncoding.GetBytes(line + global::System.Environment.NewLine));");
    }

    void WriteHiddenModel(CodeWriter writer)
    {
        string nested = string.Join("+", type.SelfAndContainers().Reverse().Select(level => level.MetadataName));
        string fullName = $"{type.ContainingNamespace.DottedName()}.{nested}".TrimStart('.');
        writer.Gap();
        writer.Line($"// {type.Name} is not accessible from here.");
        string accessor = $"{Code.SystemServices}.UnsafeAccessor";
        writer.Line($"[{accessor}({accessor}Kind.StaticMethod, Name = \"get_{GeneratedNames.Model}\")]");
        writer.Line($"static extern global::PiisDsl.Model {HiddenModel}([{accessor}Type({Code.Literal(fullName)})] object? type);");
    }
}

namespace PiisDsl.Generator.Emit;

/// <summary>A generated test class, as a framework is told of it.</summary>
/// <param name="Type">The class's name in code, from <c>global::</c> on.</param>
/// <param name="Name">Its own name, without escapes.</param>
internal sealed record TestClass(string Type, string Name, IReadOnlyList<string> Methods);

/// <summary>
/// Some frameworks find tests with a source generator, and no generator sees the output of another. So the tests register themselves,
/// through the calls that such a framework's own generated code makes.
/// </summary>
internal static class TestRegistration
{
    public const string ClassName = "PiisRegistration";

    const string Xunit = "global::Xunit.v3";
    const string TUnit = "global::TUnit.Core";

    public static void WriteForXunit(CodeWriter writer, TestClass tests)
    {
        const string Engine = $"{Xunit}.RegisteredEngineConfig";
        using var registration = writer.Block($"internal static class {ClassName}");
        using var method = BeginInitializer(writer);
        writer.Line($"const string key = {Code.Literal(tests.Type)};");
        using (writer.Block($"{Engine}.RegisterCodeGenTestClass(key, new()", closing: "});"))
        {
            writer.Line($"Class = typeof({tests.Type}),");
            string instance = $"new {tests.Type}(global::Xunit.TestContext.Current.TestOutputHelper)";
            writer.Line($"ClassFactory = _ => new(new {Xunit}.CoreTestClassCreationResult({instance})),");
        }

        foreach (string test in tests.Methods)
        {
            writer.Line($"{Engine}.RegisterCodeGenTestMethod(key, {Code.Literal(test)}, new());");
            using var factory = writer.Block(
                $"{Engine}.RegisterCodeGenTestCaseFactory(key, {Code.Literal(test)}, new {Xunit}.FactTestCaseFactory", closing: "});");
            writer.Line($"DisplayName = {Code.Literal($"{tests.Name}.{test}")},");
            writer.Line($"MethodInvoker = tests => {{ (({tests.Type})tests).{Code.Identifier(test)}(); return default; }},");
        }
    }

    public static void WriteForTUnit(CodeWriter writer, TestClass tests)
    {
        using var registration = writer.Block($"internal sealed class {ClassName} : {TUnit}.IDynamicTestSource");
        using (BeginInitializer(writer))
            writer.Line($"{TUnit}.SourceRegistrar.RegisterDynamic(new {ClassName}());");

        writer.Gap();
        string list = $"global::System.Collections.Generic.IReadOnlyList<{TUnit}.AbstractDynamicTest>";
        using var method = writer.Block($"public {list} CollectDynamicTests(string sessionId)");
        writer.Line($"var context = new {TUnit}.DynamicTestBuilderContext(filePath: \"\", lineNumber: 0);");
        using (writer.Indent($"if (!{TUnit}.SourceRegistrar.IsEnabled)"))
            writer.Line("return context.Tests; // Reflection finds the tests by their attributes.");
        foreach (string test in tests.Methods)
        {
            string call = $"tests => tests.{Code.Identifier(test)}()";
            writer.Line($"context.AddTest(new {TUnit}.DynamicTest<{tests.Type}> {{ TestMethod = {call} }});");
        }

        writer.Line("return context.Tests;");
    }

    static CodeWriter.Scope BeginInitializer(CodeWriter writer)
    {
        writer.Line($"[{Code.SystemServices}.ModuleInitializer]");
        return writer.Block("internal static void Register()");
    }
}

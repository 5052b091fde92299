namespace System.Diagnostics.CodeAnalysis;

/// <summary>
/// The attribute of .NET Standard 2.0 cannot mark an assembly, and coverage tools go by the name alone. Being embedded hides this one
/// from the assemblies that see our internals.
/// </summary>
[Microsoft.CodeAnalysis.Embedded]
[AttributeUsage(AttributeTargets.All)]
internal sealed class ExcludeFromCodeCoverageAttribute : Attribute;

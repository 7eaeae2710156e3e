namespace PromptGen.Tests.Compatibility;

public sealed class Release01Tests() : ReleaseTests("0.1.0");

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.SourcePositions;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import com.sun.tools.javac.parser.Scanner;
import com.sun.tools.javac.parser.ScannerFactory;
import com.sun.tools.javac.parser.Tokens.TokenKind;
import com.sun.tools.javac.util.Context;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Asks javac's parser about each file named on standard input, and prints a line of JSON for it.
 *
 * <p>The arguments are the folder that the names start from, and a seed. The line has
 * {@code counts} (classes, methods, lambdas), {@code single} (a random token, if javac rejects the
 * file without it) and {@code triple} (such a token in each of three methods, if there are three).
 * A token is a pair of offsets in UTF-8 bytes.
 */
public final class JavacOracle {
    private static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    private static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, null);
    private static final List<String> OPTIONS = List.of("-proc:none", "-source", "17");

    private record Range(int start, int end) {}

    private record Parse(JavacTask task, CompilationUnitTree unit, boolean accepted) {}

    private final Path path;
    private final String text;
    private final Random random;

    private JavacOracle(Path path, long seed) throws IOException {
        this.path = path;
        this.text = Files.readString(path);
        this.random = new Random(seed);
    }

    public static void main(String[] arguments) throws IOException {
        var names = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String name; (name = names.readLine()) != null; ) {
            // A file gets the same deletions in a sample as in the whole corpus.
            long seed = Long.parseLong(arguments[1]) << 32 ^ name.hashCode();
            System.out.println(new JavacOracle(Path.of(arguments[0], name), seed).describe());
        }
    }

    private String describe() {
        Parse parse = parse(text);
        if (!parse.accepted()) {
            throw new IllegalArgumentException("javac rejects " + path);
        }
        var census = new Census(parse);
        census.scan(parse.unit(), false);
        List<Range> tokens = tokens();
        List<Range> single = shuffled(tokens).stream().limit(1).filter(this::isNeeded).toList();
        return "{\"counts\": %s, \"single\": %s, \"triple\": %s}".formatted(
                List.of(census.classes, census.methods, census.lambdas),
                json(single),
                json(triple(tokens, census.outermostMethods)));
    }

    private List<Range> triple(List<Range> tokens, List<Range> methods) {
        if (methods.size() < 3) {
            return List.of();
        }
        return shuffled(methods).stream()
                .limit(3)
                .sorted(Comparator.comparingInt(Range::start))
                .map(method -> neededToken(tokens, method))
                .toList();
    }

    /** Draws from a method's header and body. Its closing brace, at least, is needed. */
    private Range neededToken(List<Range> tokens, Range method) {
        List<Range> inside = tokens.stream()
                .filter(token -> method.start() <= token.start() && token.end() <= method.end())
                .toList();
        return shuffled(inside).stream().filter(this::isNeeded).findFirst().orElseThrow();
    }

    private boolean isNeeded(Range token) {
        String without = text.substring(0, token.start()) + " " + text.substring(token.end());
        return !parse(without).accepted();
    }

    private List<Range> shuffled(List<Range> ranges) {
        var copy = new ArrayList<>(ranges);
        Collections.shuffle(copy, random);
        return copy;
    }

    private List<Range> tokens() {
        var context = new Context();
        context.put(JavaFileManager.class, FILES);
        Scanner scanner = ScannerFactory.instance(context).newScanner(text, false);
        var tokens = new ArrayList<Range>();
        for (scanner.nextToken(); scanner.token().kind != TokenKind.EOF; scanner.nextToken()) {
            tokens.add(new Range(scanner.token().pos, scanner.token().endPos));
        }
        return tokens;
    }

    private Parse parse(String content) {
        var file = new SimpleJavaFileObject(path.toUri(), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
                return content;
            }
        };
        var diagnostics = new DiagnosticCollector<JavaFileObject>();
        var task = (JavacTask)
                COMPILER.getTask(null, FILES, diagnostics, OPTIONS, null, List.of(file));
        try {
            CompilationUnitTree unit = task.parse().iterator().next();
            var kinds = diagnostics.getDiagnostics().stream().map(Diagnostic::getKind);
            return new Parse(task, unit, kinds.noneMatch(Diagnostic.Kind.ERROR::equals));
        } catch (IOException error) {
            throw new UncheckedIOException(error);
        }
    }

    private String json(List<Range> tokens) {
        return tokens.stream()
                .map(token -> List.of(bytes(token.start()), bytes(token.end())).toString())
                .collect(Collectors.joining(", ", "[", "]"));
    }

    private int bytes(int offset) {
        return text.substring(0, offset).getBytes(StandardCharsets.UTF_8).length;
    }

    /** Counts nodes. The argument of a visit says whether it is inside a method. */
    private static final class Census extends TreeScanner<Void, Boolean> {
        final List<Range> outermostMethods = new ArrayList<>();
        final Parse parse;
        int classes, methods, lambdas;

        Census(Parse parse) {
            this.parse = parse;
        }

        @Override
        public Void visitClass(ClassTree node, Boolean inMethod) {
            classes++;
            return super.visitClass(node, inMethod);
        }

        @Override
        public Void visitLambdaExpression(LambdaExpressionTree node, Boolean inMethod) {
            lambdas++;
            return super.visitLambdaExpression(node, inMethod);
        }

        @Override
        public Void visitMethod(MethodTree node, Boolean inMethod) {
            methods++;
            if (!inMethod && node.getBody() != null) {
                SourcePositions positions = Trees.instance(parse.task()).getSourcePositions();
                outermostMethods.add(new Range(
                        (int) positions.getStartPosition(parse.unit(), node),
                        (int) positions.getEndPosition(parse.unit(), node)));
            }
            return super.visitMethod(node, true);
        }
    }
}

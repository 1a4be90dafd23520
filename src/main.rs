fn main() -> std::process::ExitCode {
    throng::main()
}

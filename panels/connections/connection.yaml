title: Connection
uses: [scroll]
intro: Enter saves it. TEST tries it first.
help: A password is never saved. It comes from the engine's usual variables and files, or you are asked for it.
commands:
  - { name: TEST, help: Connects with these settings and reads the catalog. }
fields:
  - { name: name, label: Name, required: true, width: 24, help: 'It may have letters, digits, _ . and -.' }
  - name: address
    label: URL or file
    required: true
    width: 200
    help: 'postgres://user@host:5432/database, mariadb://user@host:3306/database, or the path of a SQLite file.'
  - name: schema
    label: Default schema
    width: 24
    hint: Optional
    help: Its tables go by their bare names.
  - name: tls
    label: TLS
    width: 11
    hint: prefer, require, verify-full
    help: 'disable, prefer (the default), require (encrypted, unchecked), verify-ca (the certificate is checked) or verify-full (its host name too).'
  - name: rootCertificate
    label: Root certificate
    help: The file of the authority that signed the server's certificate. Blank uses the system's.
  - name: production
    label: Production
    type: switch
    default: 'N'
    help: 'Y colours the title bar, and opens the database read-only until you type ALLOW.'
